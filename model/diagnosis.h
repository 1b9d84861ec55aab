/* Names the rule that a wrong output breaks on the face of it. Nothing here decides whether an
 * output is legal.
 *
 * It sees one instant only. For the pins it tries single mistakes, such as the other bank or the
 * other half of a blink. A testbench that can let the design run on, and knows what came before,
 * can often trace the output to another rule. */
#ifndef LCDCOSIM_MODEL_DIAGNOSIS_H
#define LCDCOSIM_MODEL_DIAGNOSIS_H

#include "display.h"

/* Fills in all of `violation`, for BP and S levels that no frame offset explains. */
void lcd_diagnose_pins(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       const lcd_pins_t *seen, lcd_violation_t *violation);

/* These two take a `violation` that is filled in already, and add its rule and its suspects. */
void lcd_diagnose_ram(const lcd_bus_t *bus, lcd_violation_t *violation);
void lcd_diagnose_sda(const lcd_bus_t *bus, lcd_violation_t *violation);

#endif
