/* The C side of lcd_checker.sv. It compiles as C or, as Verilator does it, as C++. */
#include <inttypes.h>
#include <lcdcosim/chip.h>
#include <stdio.h>
#include <stdlib.h>
#include <svdpi.h>

typedef struct {
    const lcd_part_t *part;
    lcd_chip_t chip;
    lcd_outputs_t seen; /* its RAM stays empty, so the design is judged by its pins */
    char message[200];
} checker_t;

/* Tells the model the design's outputs, and keeps the first violation. */
static void observe(checker_t *checker) {
    lcd_violation_t violation;
    if (checker->message[0] == '\0' &&
        !lcd_chip_observe(&checker->chip, &checker->seen, LCD_ALL_SIGNALS, &violation)) {
        snprintf(checker->message, sizeof checker->message, "%s at %" PRIu64 " ns: %s",
                 lcd_rule_name(violation.rule), violation.time_ns,
                 lcd_rule_summary(violation.rule));
    }
}

static lcd_levels_t level_of(const svBitVecVal *codes, uint32_t pin, svBit half_bias) {
    static const lcd_levels_t levels[2][4] = {{LCD_VSS, LCD_THIRD, LCD_TWO_THIRDS, LCD_VLCD},
                                              {LCD_VSS, LCD_HALF, LCD_HALF, LCD_VLCD}};
    return levels[half_bias][codes[pin / 16] >> pin % 16 * 2 & 3];
}

#ifdef __cplusplus
extern "C" {
#endif

/* A chip with an external CLK, which takes the reference option of every open choice. */
void *lcd_checker_new(const char *part_name, uint8_t sa0, uint8_t a) {
    const lcd_part_t *part = lcd_part_find(part_name);
    checker_t *checker = part != NULL ? (checker_t *)calloc(1, sizeof(checker_t)) : NULL;
    if (checker != NULL) {
        const lcd_straps_t straps = {sa0, a, /* OSC */ true, /* FF */ true};
        checker->part = part;
        lcd_chip_init(&checker->chip, part, straps, NULL);
    }
    return checker;
}

/* Returns the first violation so far, or "". */
const char *lcd_checker_sample(void *handle, uint64_t time_ns, svBit scl, svBit sda, svBit clk,
                               svBit sda_pull, svBit sync_pull, svBit half_bias,
                               const svBitVecVal *levels) {
    checker_t *checker = (checker_t *)handle;
    lcd_chip_t *chip = &checker->chip;
    /* An output that fails to move is caught at a deadline between two samples. */
    while (lcd_chip_deadline(chip) < time_ns) {
        lcd_chip_tick(chip, lcd_chip_deadline(chip), lcd_chip_pins(chip));
        observe(checker);
    }
    lcd_chip_tick(chip, time_ns,
                  LCD_PIN_SYNC | (scl ? LCD_PIN_SCL : 0) | (sda ? LCD_PIN_SDA : 0) |
                      (clk ? LCD_PIN_CLK : 0));
    checker->seen.sda_pull = sda_pull ? LCD_BIT_1 : LCD_BIT_0;
    checker->seen.sync_pull = sync_pull ? LCD_BIT_1 : LCD_BIT_0;
    for (uint32_t pin = 0; pin < (uint32_t)LCD_BACKPLANES + checker->part->columns; pin++) {
        checker->seen.lcd.pin[pin] = level_of(levels, pin, half_bias);
    }
    observe(checker);
    return checker->message;
}

#ifdef __cplusplus
}
#endif
