/* Names the data sheets' requirements. Failures, waivers and coverage all use these names. */
#ifndef LCDCOSIM_MODEL_RULE_H
#define LCDCOSIM_MODEL_RULE_H

#include "part.h"

typedef enum {
    LCD_RULE_BUS_ADDRESS,
    LCD_RULE_BUS_WRITE_ONLY,
    LCD_RULE_BUS_ACK_COMMAND,
    LCD_RULE_BUS_ACK_DATA,
    LCD_RULE_BUS_SDA,
    LCD_RULE_BUS_RESTART,
    LCD_RULE_BUS_FILTER,
    LCD_RULE_BUS_TIMING,
    LCD_RULE_CMD_CONTINUE,
    LCD_RULE_CMD_CONTROL,
    LCD_RULE_CMD_DECODE,
    LCD_RULE_RAM_FILL,
    LCD_RULE_RAM_PARTIAL_COLUMN,
    LCD_RULE_RAM_POINTER,
    LCD_RULE_RAM_SUBADDRESS,
    LCD_RULE_RAM_STRADDLE,
    LCD_RULE_RAM_BANK,
    LCD_RULE_LCD_DISABLED,
    LCD_RULE_LCD_FRAME,
    LCD_RULE_LCD_BACKPLANE,
    LCD_RULE_LCD_SEGMENT,
    LCD_RULE_LCD_BIAS,
    LCD_RULE_LCD_BANK,
    LCD_RULE_LCD_DC,
    LCD_RULE_LCD_RMS,
    LCD_RULE_BLINK_RATE,
    LCD_RULE_BLINK_ALTERNATE,
    LCD_RULE_CLOCK_SOURCE,
    LCD_RULE_SYNC_ASSERT,
    LCD_RULE_SYNC_FOLLOW,
    LCD_RULE_RESET_STATE,
    LCD_RULE_RESET_NONE,
    LCD_RULE_BUS_STRETCH,
    /* The rest are advisories: no data sheet forbids these, but a designer will want to know. */
    LCD_RULE_BUS_FORMAT,
    LCD_RULE_CLOCK_STOPPED,
    LCD_RULE_BLINK_DUTY,
    LCD_RULE_RAM_OVERFLOW,
    LCD_RULE_COUNT,
    LCD_RULE_NONE = LCD_RULE_COUNT,
} lcd_rule_t;

typedef uint64_t lcd_rule_set_t;
#define LCD_RULE_BIT(rule) ((lcd_rule_set_t)1 << (rule))

#define LCD_ADVISORIES (LCD_RULE_BIT(LCD_RULE_COUNT) - LCD_RULE_BIT(LCD_RULE_BUS_FORMAT))

static inline bool lcd_rule_is_advisory(lcd_rule_t rule) {
    return LCD_ADVISORIES & LCD_RULE_BIT(rule);
}

/* The public name, such as "ram.fill". */
const char *lcd_rule_name(lcd_rule_t rule);

/* The requirement, in one line. */
const char *lcd_rule_summary(lcd_rule_t rule);

/* The part's rules, without the advisories. */
lcd_rule_set_t lcd_part_rules(const lcd_part_t *part);

/* Its section in the part's data sheet, such as "7.6.4"; NULL if the part has no such rule. */
const char *lcd_rule_section(lcd_rule_t rule, const lcd_part_t *part);

/* Returns LCD_RULE_NONE for an unknown name. */
lcd_rule_t lcd_rule_find(const char *name);

#endif
