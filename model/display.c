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
    uint32_t offsets;   /* the offsets that explain the backplanes */
    uint32_t halves;    /* the blink halves in which some offset explains every pin */
    bool in_transition; /* at some offset, the frame may still be restarting or realigning */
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

/* Whether new RAM or settings may reach the pins before the chip has acted on the last edge of CLK.
 * That takes a design whose pins can change between edges. */
static bool may_show_before_edge(const lcd_timing_t *timing) {
    return lcd_timing_may_latch_between_edges(timing) ||
           (timing->choices.option[LCD_CHOICE_MODE_CHANGE] == LCD_CHANGE_MIXTURE &&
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
            result->in_transition = true;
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

/* Gives the levels that the pins may have during the driver delay, if they had those of `held` at
 * the edge. A pin may also show new content while the chip is still at the previous position in the
 * frame, which is another reason for it to move. `due` gets the levels for the end of the delay. */
static void moving_levels(const lcd_display_t *display, const lcd_timing_t *timing,
                          const lcd_pins_t *held, evaluation_t *due, lcd_pins_t *legal) {
    evaluate_offsets(display, timing, false, NULL, due);
    for (uint32_t pin = 0; pin < LCD_MAX_PINS; pin++) {
        bool stays = due->legal.pin[pin] == held->pin[pin] && lcd_is_single(held->pin[pin]);
        legal->pin[pin] = stays ? held->pin[pin] : LCD_ANY_LEVEL;
    }
    if (may_show_before_edge(timing)) {
        evaluation_t early;
        evaluate_offsets(display, timing, true, NULL, &early);
        for (uint32_t pin = 0; pin < display->pin_count; pin++) {
            legal->pin[pin] |= lcd_is_single(early.legal.pin[pin]) ? 0 : LCD_ANY_LEVEL;
        }
    }
}

void lcd_display_legal(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       lcd_pins_t *legal) {
    evaluation_t result;
    if (lcd_timing_pins_moving(timing, time_ns)) {
        bool checked = display->held_clock == timing->clock;
        moving_levels(display, timing, checked ? &display->held : &display->last, &result, legal);
    } else {
        evaluate_offsets(display, timing, false, NULL, &result);
        *legal = result.legal;
    }
}

void lcd_display_accept(lcd_display_t *display, const lcd_pins_t *seen) {
    display->last = display->held = *seen;
    display->departure.signal = 0;
    display->arrival_ns = 0;
}

static void note_departure(lcd_display_t *display, uint64_t time_ns, const lcd_pins_t *seen) {
    for (uint32_t pin = 0; pin < display->pin_count && display->departure.signal == 0; pin++) {
        if (seen->pin[pin] != display->held.pin[pin]) {
            display->departure = (lcd_violation_t){
                .signal = LCD_SIGNAL_LCD,
                .index = pin,
                .time_ns = time_ns,
                .expected = display->held.pin[pin],
                .actual = seen->pin[pin],
                .rule = pin < LCD_BACKPLANES ? LCD_RULE_LCD_BACKPLANE : LCD_RULE_LCD_SEGMENT};
        }
    }
}

/* Returns the design's pins, with each one that is on its way moved on to its new level. The
 * diagnosis then cannot blame such a pin. */
static lcd_pins_t caught_up(const lcd_pins_t *seen, const lcd_pins_t *legal, const lcd_pins_t *due,
                            uint32_t pin_count) {
    lcd_pins_t pins = *seen;
    for (uint32_t pin = 0; pin < pin_count; pin++) {
        if (legal->pin[pin] == LCD_ANY_LEVEL && (seen->pin[pin] & due->pin[pin]) == 0) {
            pins.pin[pin] = (lcd_levels_t)(due->pin[pin] & -due->pin[pin]);
        }
    }
    return pins;
}

/* During the driver delay each pin may be old or new, so no frame offset can be ruled out. */
static bool observe_moving(lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                           const lcd_pins_t *seen, lcd_violation_t *violation) {
    if (display->held_clock != timing->clock) {
        lcd_display_accept(display, &display->last);
        display->held_clock = timing->clock;
        display->rested = false;
    }
    evaluation_t due;
    lcd_pins_t *legal = &display->legal;
    moving_levels(display, timing, &display->held, &due, legal);
    for (uint32_t pin = 0; pin < display->pin_count; pin++) {
        if (!lcd_level_fits(seen->pin[pin], legal->pin[pin])) {
            lcd_pins_t moved = caught_up(seen, legal, &due.legal, display->pin_count);
            lcd_diagnose_pins(display, timing, time_ns, &moved, violation);
            if (violation->time_ns == time_ns) {
                violation->index = pin;
                violation->expected = legal->pin[pin];
                violation->actual = seen->pin[pin];
            }
            return false;
        }
    }
    display->in_transition = due.in_transition;
    if (due.in_transition) {
        note_departure(display, time_ns, seen);
    }
    display->last = *seen;
    return true;
}

/* Whether pins that no scene explains may just be on their way from one legal picture to the next,
 * because something other than CLK has moved them. */
static bool are_under_way(lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                          const evaluation_t *result, const lcd_pins_t *seen) {
    bool free = result->in_transition || may_show_before_edge(timing);
    for (uint32_t pin = 0; pin < display->pin_count && free; pin++) {
        free = !lcd_is_single(result->legal.pin[pin]) || seen->pin[pin] == result->legal.pin[pin];
    }
    if (free && display->arrival_ns == 0) {
        display->arrival_ns = time_ns + LCD_DRIVER_DELAY_NS + 1;
        note_departure(display, time_ns, seen);
    }
    return free && time_ns < display->arrival_ns;
}

/* A restarted frame may move any pin, and so a glitch shows only when nothing has come of it. But
 * a restart that comes close to an edge of CLK may really undo what that edge has done. */
static bool has_glitched(const lcd_display_t *display, const lcd_timing_t *timing,
                         const lcd_pins_t *seen) {
    bool close = timing->now.timing_open ||
                 timing->restart_ns + LCD_DRIVER_DELAY_NS >= timing->active_edge_ns;
    return display->departure.signal != 0 && (display->rested || !close) &&
           memcmp(seen, &display->held, display->pin_count) == 0 &&
           lcd_transition_changes_nothing(timing);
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

/* Returns false if the blink has just proved to have unequal halves. */
static bool keep_blink(const lcd_display_t *display, lcd_timing_t *timing,
                       const evaluation_t *result, lcd_violation_t *violation) {
    lcd_blink_keep(&timing->blink, timing->clock, result->blink_rate, result->halves);
    uint32_t off_clocks = lcd_blink_unequal_half(&timing->blink, result->blink_rate);
    if (off_clocks == 0 || display->unequal_blink_excused) {
        return true;
    }
    *violation = (lcd_violation_t){.signal = LCD_SIGNAL_LCD,
                                   .index = LCD_BACKPLANES,
                                   .expected = lcd_blink_period(result->blink_rate) / 2,
                                   .actual = off_clocks,
                                   .rule = LCD_RULE_BLINK_DUTY};
    return false;
}

static bool observe_settled(lcd_display_t *display, lcd_timing_t *timing, uint64_t time_ns,
                            const lcd_pins_t *seen, lcd_violation_t *violation) {
    lcd_backplanes_t *backplanes = &display->backplanes[timing->clock % LCD_HISTORY];
    memcpy(backplanes->level, seen->pin, LCD_BACKPLANES);
    backplanes->time_ns = time_ns;

    evaluation_t result;
    evaluate_offsets(display, timing, false, seen, &result);
    if (result.halves == 0 &&
        !(result.in_transition && lcd_transition_observe(&display->transition, timing,
                                                         display->pin_count, seen, violation))) {
        if (are_under_way(display, timing, time_ns, &result, seen)) {
            display->last = *seen;
            return true;
        }
        if (!result.in_transition) {
            lcd_diagnose_pins(display, timing, time_ns, seen, violation);
        }
        return false;
    }
    if (result.in_transition && has_glitched(display, timing, seen)) {
        *violation = display->departure;
        return false;
    }
    lcd_display_accept(display, seen);
    display->rested = true;
    /* Only the backplanes rule out an offset. If segments did too, a wrong segment could remove the
     * true offset, and the failure would then be blamed on correct backplanes. */
    timing->offsets = result.offsets;
    bool blink_seen =
        result.blink_checkable && !result.in_transition && result.halves != LCD_BLINK_EITHER;
    display->legal = result.legal;
    display->in_transition = result.in_transition;
    if (lcd_is_single(result.legal.pin[0]) || blink_seen) {
        display->exercised |=
            rules_in_force(&timing->now.settings, blink_seen && result.halves == LCD_BLINK_OFF);
    }
    return !blink_seen || keep_blink(display, timing, &result, violation);
}

bool lcd_display_observe(lcd_display_t *display, lcd_timing_t *timing, uint64_t time_ns,
                         const lcd_pins_t *seen, lcd_violation_t *violation) {
    return lcd_timing_pins_moving(timing, time_ns)
               ? observe_moving(display, timing, time_ns, seen, violation)
               : observe_settled(display, timing, time_ns, seen, violation);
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
