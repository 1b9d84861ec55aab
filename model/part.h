/* Describes the four parts. Whatever differs between them is a field of one table row. */
#ifndef LCDCOSIM_MODEL_PART_H
#define LCDCOSIM_MODEL_PART_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LCD_ROWS = 4,
    LCD_BACKPLANES = 4,
    LCD_MAX_COLUMNS = 80,
    LCD_BASE_ADDRESS = 0x38, /* seven bits, with SA0 low */
    LCD_FRAME_CLOCKS = 24,
    LCD_SPIKE_NS = 50,           /* the widest pulse that the input filters remove */
    LCD_DATA_SETUP_NS = 100,     /* t_SU;DAT */
    LCD_ACK_VALID_NS = 900,      /* t_LOW, less the rise time of SDA and t_SU;DAT */
    LCD_SYNC_LOW_NS = 1000,      /* the shortest SYNC pulse */
    LCD_DRIVER_DELAY_NS = 30000, /* t_PD(drv) */
    LCD_POWER_ON_NS = 1000000,   /* the time that the reset may take */
};

typedef enum {
    LCD_PCF85162,
    LCD_PCA85162,
    LCD_PCA85262,
    LCD_PCA85133,
    LCD_PART_COUNT,
} lcd_part_id_t;

typedef enum { LCD_FRAMING_CONTINUE_BIT, LCD_FRAMING_CONTROL_BYTE } lcd_framing_t;

typedef struct {
    uint32_t min_hz;
    uint32_t typical_hz; /* 0 where the data sheet gives none */
    uint32_t max_hz;
} lcd_clock_range_t;

typedef struct {
    lcd_part_id_t id;
    const char *name;
    const char *revision; /* of the data sheet that the model follows */
    uint8_t columns;
    uint8_t subaddresses;
    bool power_on_reset;
    bool needs_nine_clocks; /* the host is told to pulse SCL after power-on, with no START */
    bool has_ff_pin;
    bool defines_straddle; /* the data sheet says how data passes from one device to the next */
    lcd_framing_t framing;
    lcd_clock_range_t internal_clock[2]; /* by the level of FF */
    lcd_clock_range_t external_clock;
    uint32_t min_clock_level_ns; /* t_clk(H) and t_clk(L) */
} lcd_part_t;

const lcd_part_t *lcd_part(lcd_part_id_t id);

/* Takes any letter case. Returns NULL for an unknown name. */
const lcd_part_t *lcd_part_find(const char *name);

#endif
