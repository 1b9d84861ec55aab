/* Describes an output that no legal chip could have driven, and the rule that it breaks. */
#ifndef LCDCOSIM_MODEL_VIOLATION_H
#define LCDCOSIM_MODEL_VIOLATION_H

#include "pins.h"
#include "rule.h"

/* The groups of outputs, as bits. */
typedef enum {
    LCD_SIGNAL_SDA = 1 << 0,
    LCD_SIGNAL_RAM = 1 << 1,
    LCD_SIGNAL_LCD = 1 << 2,
    LCD_SIGNAL_SYNC = 1 << 3,
    LCD_SIGNAL_CLK = 1 << 4,
    LCD_ALL_SIGNALS = (1 << 5) - 1,
    LCD_SIGNAL_SCL = 1 << 5, /* only for a design that can pull it: see lcd_chip_set_scl_pull() */
} lcd_signal_t;

typedef struct {
    lcd_signal_t signal;
    uint32_t index; /* an LCD pin, or 4 × column + row */
    uint64_t time_ns;
    /* lcd_levels_t for an LCD pin, but for blink.duty the clocks of the off half. For CLK, a period
     * in ns (0: no edge), or the time at the level that `detail` names. Else lcd_bit_t. */
    uint64_t expected, actual;
    uint64_t delay_ns; /* for an SDA pull that is right but late, the time since SCL fell; else 0 */
    const char *detail;      /* what is wrong, if the two values do not show it; else NULL */
    lcd_rule_t rule;         /* the rule that explains it best */
    lcd_rule_set_t suspects; /* other rules whose breach would look the same */
} lcd_violation_t;

#endif
