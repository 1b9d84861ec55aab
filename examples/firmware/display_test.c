/* The driver's unit test. The model stands where the I2C bus would be. */
#include <lcdcosim/controller.h>
#include <stdio.h>
#include <string.h>

#include "display.h"

static lcd_controller_t chip;
static uint32_t failures;

bool i2c_write(uint8_t address, const uint8_t *bytes, size_t count) {
    return lcd_controller_write(&chip, address, bytes, count, NULL);
}

static void expect(bool holds, const char *claim) {
    printf("%s %s\n", holds ? "ok  " : "FAIL", claim);
    failures += !holds;
}

/* Whether exactly the segments in `lit` are on. A bit that was never written is neither. */
static bool shows(uint32_t digit, const char *lit) {
    /* The glass, by column and by backplane. */
    static const char *const wiring[] = {"acb.", "fegd"};
    for (uint32_t column = 0; column < 2; column++) {
        for (uint32_t row = 0; row < LCD_ROWS; row++) {
            lcd_bit_t wanted = strchr(lit, wiring[column][row]) != NULL ? LCD_BIT_1 : LCD_BIT_0;
            if (lcd_ram_get(&chip.ram, 2 * digit + column, row) != wanted) {
                return false;
            }
        }
    }
    return true;
}

static bool is_blank(void) {
    bool blank = true;
    for (uint32_t digit = 0; digit < DISPLAY_DIGITS; digit++) {
        blank = blank && shows(digit, "");
    }
    return blank;
}

static void test_driver(uint8_t overflow) {
    /* With these choices, most of what the data sheet leaves open gives an unknown bit. */
    lcd_choices_t portable = lcd_choices_held(&(lcd_choices_t){{0}});
    portable.option[LCD_CHOICE_OVERFLOW] = overflow;
    printf("overflow %s:\n", lcd_option_name(LCD_CHOICE_OVERFLOW, overflow));
    lcd_controller_init(&chip, lcd_part(LCD_PCF85162), /* SA0 */ 0, /* A */ 0, &portable);

    expect(display_init(), "the chip acknowledges the set-up");
    expect(chip.settings.mode == LCD_MUX_4 && chip.settings.enabled == LCD_BIT_1,
           "the display is on, in 1:4 multiplex");
    expect(is_blank(), "every digit is blank");

    expect(display_print(3, "42"), "the chip acknowledges digits after its RAM was filled");
    expect(shows(2, "") && shows(3, "bcfg") && shows(4, "abdeg") && shows(5, ""),
           "42 is at digits 3 and 4");

    expect(display_print(15, "78") && shows(15, "abc") && shows(0, ""),
           "text stops at the last digit");
}

int main(void) {
    /* The data sheet does not say when a chip leaves a full RAM, so each reading is tried. */
    for (uint8_t overflow = 0; overflow < lcd_option_count(LCD_CHOICE_OVERFLOW); overflow++) {
        test_driver(overflow);
    }
    return failures != 0;
}
