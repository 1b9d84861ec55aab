/* Names the rule behind a wrong output. Nothing here decides whether an output is legal.
 *
 * It tries single mistakes, such as the other bank or another data pointer, and blames the first
 * that would have given the design's outputs. Rules whose breach would look the same are listed as
 * suspects, for a caller that knows what the stimulus was testing. */
#ifndef LCDCOSIM_MODEL_DIAGNOSIS_H
#define LCDCOSIM_MODEL_DIAGNOSIS_H

#include "display.h"

/* Fills in all of `violation`, for BP and S levels that no frame offset explains. */
void lcd_diagnose_pins(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       const lcd_pins_t *seen, lcd_violation_t *violation);

/* These two take a `violation` that is filled in already, and add its rule and its suspects. */
void lcd_diagnose_ram(const lcd_bus_t *bus, const lcd_ram_t *seen, lcd_violation_t *violation);
void lcd_diagnose_sda(const lcd_bus_t *bus, lcd_violation_t *violation);

/* Blames the reset instead, if no command has yet set the register that seems wrong. */
void lcd_diagnose_reset(const lcd_controller_t *controller, lcd_violation_t *violation);

#endif
