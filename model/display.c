#include "display.h"

#include <string.h>

#include "diagnosis.h"

void lcd_display_init(lcd_display_t *display, const lcd_part_t *part) {
    *display = (lcd_display_t){.pin_count = LCD_BACKPLANES + (uint32_t)part->columns};
    memset(&display->legal, LCD_ANY_LEVEL, sizeof display->legal);
}

static void merge_pins(lcd_pins_t *into, const lcd_pins_t *from) {
    for (uint32_t pin = 0; pin < LCD_MAX_PINS; pin++) {
        into->pin[pin] |= from->pin[pin];
    }
}

/* The levels that the possible frame offsets allow between them, and how well those offsets explain
 * a design's pins. */
typedef struct {
    lcd_pins_t legal;
    uint32_t offsets; /* the offsets that explain the backplanes */
    uint32_t halves;  /* the blink halves in which some offset explains every pin */
    bool blink_checkable;
    uint32_t blink_rate;
} evaluation_t;

/* Adds one frame offset to the result, trying each half of the blink period that it may be in. */
static void evaluate_scene(const lcd_display_t *display, const lcd_timing_t *timing,
                           uint32_t offset, lcd_scene_t scene, const lcd_pins_t *seen,
                           evaluation_t *result) {
    lcd_pins_t legal = {{0}};
    uint32_t halves = scene.blink_halves;
    for (scene.blink_halves = LCD_BLINK_ON; scene.blink_halves <= halves;
         scene.blink_halves <<= 1) {
        if ((halves & scene.blink_halves) == 0) {
            continue;
        }
        if (seen == NULL) {
            lcd_drive(&timing->choices, &scene, display->pin_count, &legal);
        } else {
            uint32_t wrong =
                lcd_drive_first_wrong(&timing->choices, &scene, display->pin_count, seen, &legal);
            result->offsets |= wrong >= LCD_BACKPLANES ? 1U << offset : 0;
            result->halves |= wrong == display->pin_count ? scene.blink_halves : 0;
        }
        merge_pins(&result->legal, &legal);
    }
}

/* While the frame may be restarting, the pins may normally have any level, because old and new
 * settings can mix. A mode-set that changes no setting is the exception. There is nothing to mix,
 * so the backplanes must still be those of some position in the frame. Returns false only in that
 * case, if the position of this view does not explain them. */
static bool fits_restart(const lcd_timing_t *timing, const lcd_view_t *view,
                         const lcd_pins_t *seen) {
    lcd_scene_t scene = view->scene;
    const lcd_settings_t *settings = &scene.settings;
    if (timing->choices.option[LCD_CHOICE_FRAME_PHASE] != LCD_FRAME_RESTARTS_ALWAYS ||
        view->realigning || timing->lost != timing->settings_changed ||
        settings->enabled != LCD_BIT_1 || !lcd_is_single(settings->mode) ||
        !lcd_is_single(settings->half_bias) || settings->blink != LCD_NO_BLINK) {
        return true;
    }
    scene.blink_halves = LCD_BLINK_ON;
    return lcd_drive_explains(&timing->choices, &scene, LCD_BACKPLANES, seen);
}

/* Whether new RAM or settings may reach the pins before the chip has acted on the last edge of CLK.
 * That takes a design whose pins can change between edges. */
static bool may_show_before_edge(const lcd_timing_t *timing) {
    const uint8_t *option = timing->choices.option;
    return option[LCD_CHOICE_LATCH] >= LCD_LATCH_AT_ONCE ||
           (option[LCD_CHOICE_MODE_CHANGE] == LCD_CHANGE_MIXTURE &&
            timing->settings_changed + 1 >= timing->clock);
}

/* Moves a view back to the previous period of CLK, but keeps its settings and its RAM. */
static void step_back(const lcd_timing_t *timing, lcd_view_t *view) {
    lcd_scene_t *scene = &view->scene;
    scene->position = (scene->position + LCD_FRAME_CLOCKS - 1) % LCD_FRAME_CLOCKS;
    if (view->blink_checkable) {
        scene->blink_halves =
            lcd_blink_halves(&timing->blink, timing->clock - 1, scene->settings.blink);
    }
}

/* Evaluates every possible frame offset. With a NULL `seen`, it only collects the legal levels.
 * With `behind`, it does so for a chip that has not yet acted on the last edge of CLK. */
static void evaluate_offsets(const lcd_display_t *display, const lcd_timing_t *timing, bool behind,
                             const lcd_pins_t *seen, evaluation_t *result) {
    *result = (evaluation_t){.blink_checkable = true};
    bool evaluated_disabled = false;
    for (uint32_t offset = 0; timing->offsets >> offset != 0; offset++) {
        if ((timing->offsets >> offset & 1) == 0) {
            continue;
        }
        lcd_view_t view;
        lcd_timing_view(timing, offset, &view);
        bool disabled = view.scene.settings.enabled == LCD_BIT_0;
        result->blink_checkable = result->blink_checkable && view.blink_checkable && !disabled;
        result->blink_rate = view.scene.settings.blink;
        /* With this offset the chip would still have time to restart, so it is not ruled out. */
        if (!disabled && (view.lost || view.realigning)) {
            memset(&result->legal, LCD_ANY_LEVEL, sizeof result->legal);
            result->offsets |= 1U << offset;
            result->halves |=
                seen == NULL || fits_restart(timing, &view, seen) ? LCD_BLINK_EITHER : 0;
            continue;
        }
        if (!disabled || !evaluated_disabled) {
            lcd_timing_view_content(timing, &view);
            if (behind) {
                step_back(timing, &view);
            }
            evaluate_scene(display, timing, offset, view.scene, seen, result);
        }
        /* A disabled display looks the same at every offset, and so rules none out. */
        result->offsets |= disabled ? 1U << offset : 0;
        evaluated_disabled |= disabled;
    }
}

/* During the driver delay, a pin may show new content while the chip is still at the previous
 * position in the frame. Returns the levels that this allows for each pin whose content may be
 * changing, and no level for the other pins. */
static lcd_pins_t early_levels(const lcd_display_t *display, const lcd_timing_t *timing) {
    lcd_pins_t levels = {{0}};
    if (may_show_before_edge(timing)) {
        evaluation_t result;
        evaluate_offsets(display, timing, true, NULL, &result);
        for (uint32_t pin = 0; pin < display->pin_count; pin++) {
            levels.pin[pin] = lcd_is_single(result.legal.pin[pin]) ? 0 : result.legal.pin[pin];
        }
    }
    return levels;
}

void lcd_display_legal(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       lcd_pins_t *legal) {
    evaluation_t result;
    evaluate_offsets(display, timing, false, NULL, &result);
    *legal = result.legal;
    if (lcd_timing_pins_moving(timing, time_ns)) {
        lcd_pins_t early = early_levels(display, timing);
        merge_pins(legal, &early);
        merge_pins(legal, &display->held);
    }
}

/* Returns the design's pins, with each one that is legally late moved on to its new level. The
 * diagnosis then cannot blame a pin that is only late. */
static lcd_pins_t caught_up(const lcd_pins_t *seen, const lcd_pins_t *lagging,
                            const lcd_pins_t *due, uint32_t pin_count) {
    lcd_pins_t pins = *seen;
    for (uint32_t pin = 0; pin < pin_count; pin++) {
        if ((seen->pin[pin] & lagging->pin[pin]) && lcd_is_single(due->pin[pin])) {
            pins.pin[pin] = due->pin[pin];
        }
    }
    return pins;
}

/* During the driver delay each pin may be old or new, so no frame offset can be ruled out. */
static bool observe_moving(lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                           const lcd_pins_t *seen, lcd_violation_t *violation) {
    evaluation_t result;
    evaluate_offsets(display, timing, false, NULL, &result);
    lcd_pins_t early = early_levels(display, timing);
    lcd_pins_t lagging = display->held;
    merge_pins(&lagging, &early);
    for (uint32_t pin = 0; pin < display->pin_count; pin++) {
        lcd_levels_t legal = result.legal.pin[pin] | lagging.pin[pin];
        if (!lcd_level_fits(seen->pin[pin], legal)) {
            lcd_pins_t moved = caught_up(seen, &lagging, &result.legal, display->pin_count);
            moved.pin[pin] = seen->pin[pin];
            lcd_diagnose_pins(display, timing, time_ns, &moved, violation);
            if (violation->time_ns == time_ns) {
                violation->index = pin;
                violation->expected = legal;
                violation->actual = seen->pin[pin];
            }
            return false;
        }
        display->legal.pin[pin] = result.legal.pin[pin] | early.pin[pin] | seen->pin[pin];
    }
    return true;
}

/* The rules that a passing check of the pins has exercised, under these settings. */
static lcd_rule_set_t rules_in_force(const lcd_settings_t *settings, bool blink_checkable) {
    if (settings->enabled == LCD_BIT_0) {
        return LCD_RULE_BIT(LCD_RULE_LCD_DISABLED);
    }
    lcd_rule_set_t rules = LCD_RULE_BIT(LCD_RULE_LCD_FRAME) | LCD_RULE_BIT(LCD_RULE_LCD_BACKPLANE) |
                           LCD_RULE_BIT(LCD_RULE_LCD_SEGMENT) | LCD_RULE_BIT(LCD_RULE_LCD_BIAS);
    rules |= settings->output_bank == LCD_BIT_1 ? LCD_RULE_BIT(LCD_RULE_LCD_BANK) : 0;
    if (blink_checkable) {
        rules |= LCD_RULE_BIT(settings->alternate == LCD_BIT_1 ? LCD_RULE_BLINK_ALTERNATE
                                                               : LCD_RULE_BLINK_RATE);
    }
    return rules;
}

static bool observe_settled(lcd_display_t *display, lcd_timing_t *timing, uint64_t time_ns,
                            const lcd_pins_t *seen, lcd_violation_t *violation) {
    lcd_backplanes_t *backplanes = &display->backplanes[timing->clock % LCD_HISTORY];
    memcpy(backplanes->level, seen->pin, LCD_BACKPLANES);
    backplanes->time_ns = time_ns;

    evaluation_t result;
    evaluate_offsets(display, timing, false, seen, &result);
    if (result.halves == 0) {
        lcd_diagnose_pins(display, timing, time_ns, seen, violation);
        return false;
    }
    /* Only the backplanes rule out an offset. If segments did too, a wrong segment could remove the
     * true offset, and the failure would then be blamed on correct backplanes. */
    timing->offsets = result.offsets;
    bool blink_seen = result.blink_checkable && result.halves != LCD_BLINK_EITHER;
    if (blink_seen) {
        lcd_blink_keep(&timing->blink, timing->clock, result.blink_rate, result.halves);
    }
    display->legal = result.legal;
    if (lcd_is_single(result.legal.pin[0])) {
        display->exercised |=
            rules_in_force(&timing->now.settings, blink_seen && result.halves == LCD_BLINK_OFF);
    }
    return true;
}

bool lcd_display_observe(lcd_display_t *display, lcd_timing_t *timing, uint64_t time_ns,
                         const lcd_pins_t *seen, lcd_violation_t *violation) {
    bool legal = lcd_timing_pins_moving(timing, time_ns)
                     ? observe_moving(display, timing, time_ns, seen, violation)
                     : observe_settled(display, timing, time_ns, seen, violation);
    if (legal) {
        display->held = *seen;
    }
    return legal;
}

bool lcd_display_is_steady(const lcd_display_t *display, const lcd_timing_t *timing) {
    const lcd_settings_t *settings = &timing->now.settings;
    uint64_t since = timing->clock - 3 * LCD_FRAME_CLOCKS;
    return settings->enabled == LCD_BIT_1 && settings->blink == LCD_NO_BLINK &&
           timing->ram_changed < since && timing->settings_changed < since &&
           timing->realigned < since &&
           lcd_unknown_elements(settings, &timing->now.ram, display->pin_count - LCD_BACKPLANES) ==
               0;
}
