#include "transition.h"

#include <string.h>

static bool settings_are_mixed(const lcd_timing_t *timing, const lcd_settings_t *recent) {
    return memcmp(recent, &timing->now.settings, sizeof *recent) != 0;
}

/* A mode-set that may restart the frame counts as a change of settings, and a SYNC pulse does
 * not. */
static bool moved_by_sync(const lcd_timing_t *timing) {
    return timing->realigned + LCD_CHANGE_CLOCKS >= timing->clock ||
           timing->lost != timing->settings_changed;
}

bool lcd_transition_changes_nothing(const lcd_timing_t *timing) {
    lcd_settings_t recent = lcd_timing_recent_settings(timing);
    return !settings_are_mixed(timing, &recent) && !moved_by_sync(timing) &&
           recent.blink == LCD_NO_BLINK && timing->ram_changed + LCD_CHANGE_CLOCKS < timing->clock;
}

/* Tries each slot in each polarity. A slot counter that was running in one mode may reach slots
 * that the other mode lacks. `nearest` gets the first wrong pin of the place that explains most. */
static bool fits_a_slot(const lcd_choices_t *choices, lcd_scene_t scene, uint32_t pin_count,
                        const lcd_pins_t *seen, lcd_violation_t *nearest) {
    uint8_t mode = scene.settings.mode;
    uint32_t slots = lcd_is_single(mode) ? lcd_mode_backplanes(mode) : LCD_BACKPLANES;
    for (uint32_t place = 0; place < 2 * slots; place++) {
        lcd_selection_t selection = {.backplane = place / 2, .high = place % 2};
        lcd_pins_t legal;
        scene.selection = &selection;
        uint32_t pin = lcd_drive_first_wrong(choices, &scene, pin_count, seen, &legal);
        if (pin == pin_count) {
            return true;
        }
        if (place == 0 || pin > nearest->index) {
            *nearest = (lcd_violation_t){.signal = LCD_SIGNAL_LCD,
                                         .index = pin,
                                         .expected = legal.pin[pin],
                                         .actual = seen->pin[pin],
                                         .rule = pin < LCD_BACKPLANES ? LCD_RULE_LCD_BACKPLANE
                                                                      : LCD_RULE_LCD_SEGMENT};
        }
    }
    return false;
}

/* Some pins may follow the old mode and others the new one, and so differ in polarity. Taken one
 * period at a time, that would also excuse an inverted picture. So these periods must keep to one
 * frame offset, and this returns those of `offsets` that still fit. */
static uint32_t offsets_of_two_modes(const lcd_timing_t *timing, lcd_scene_t scene,
                                     uint32_t offsets, uint32_t pin_count, const lcd_pins_t *seen) {
    for (uint32_t offset = 0; offsets >> offset != 0; offset++) {
        scene.position = (uint32_t)((timing->clock + offset) % LCD_FRAME_CLOCKS);
        if ((offsets >> offset & 1) &&
            !lcd_drive_explains(&timing->choices, &scene, pin_count, seen)) {
            offsets &= ~(1U << offset);
        }
    }
    return offsets;
}

/* A display register that holds one row keeps it until the next slot begins, and may have fetched
 * the row after that. Returns the periods for which it may thus be out of step. */
static uint32_t stale_clocks_allowed(const lcd_timing_t *timing, const lcd_settings_t *recent) {
    uint32_t fewest_slots = lcd_mode_backplanes((uint8_t)(recent->mode & -recent->mode));
    return settings_are_mixed(timing, recent) || moved_by_sync(timing)
               ? 2 * LCD_FRAME_CLOCKS / fewest_slots
               : 0;
}

bool lcd_transition_observe(lcd_transition_t *transition, const lcd_timing_t *timing,
                            uint32_t pin_count, const lcd_pins_t *seen,
                            lcd_violation_t *violation) {
    if (timing->unknown + LCD_CHANGE_CLOCKS >= timing->clock) {
        return true;
    }
    uint64_t began = timing->lost > timing->realigned ? timing->lost : timing->realigned;
    if (began != transition->began) {
        *transition = (lcd_transition_t){.began = began, .offsets = LCD_ALL_OFFSETS};
    }
    lcd_settings_t recent = lcd_timing_recent_settings(timing);
    lcd_ram_t ram;
    lcd_timing_recent_ram(timing, recent.enabled, &ram);
    lcd_scene_t scene = {.settings = recent, .blink_halves = LCD_BLINK_EITHER, .ram = &ram};
    /* Static drive needs no bias, so a chip may set its bias generator either way there. */
    if ((recent.mode & LCD_STATIC) && recent.mode != LCD_STATIC) {
        scene.settings.half_bias = LCD_BIT_EITHER;
    }
    if (fits_a_slot(&timing->choices, scene, pin_count, seen, violation)) {
        transition->offsets = LCD_ALL_OFFSETS;
        return true;
    }
    uint32_t offsets = offsets_of_two_modes(timing, scene, transition->offsets, pin_count, seen);
    if (offsets != 0) {
        transition->offsets = offsets;
        return true;
    }
    uint32_t stale_clocks = transition->stale_clocks + (transition->last_stale != timing->clock);
    lcd_ram_mix_rows(&ram);
    if (stale_clocks > stale_clocks_allowed(timing, &recent) ||
        !fits_a_slot(&timing->choices, scene, pin_count, seen, violation)) {
        return false;
    }
    *transition = (lcd_transition_t){began, LCD_ALL_OFFSETS, stale_clocks, timing->clock};
    return true;
}
