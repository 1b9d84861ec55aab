#include "diagnosis.h"

#include <string.h>

#define RULE(name) LCD_RULE_BIT(LCD_RULE_##name)

/* The correct backplane levels at each position in the frame, under the present settings. */
typedef struct {
    lcd_pins_t at[LCD_FRAME_CLOCKS];
} frame_t;

static void draw_backplanes(const lcd_timing_t *timing, frame_t *frame) {
    lcd_scene_t scene = {.settings = timing->now.settings, .blink_halves = LCD_BLINK_ON};
    for (; scene.position < LCD_FRAME_CLOCKS; scene.position++) {
        lcd_drive(&timing->choices, &scene, LCD_BACKPLANES, &frame->at[scene.position]);
    }
}

/* Whether the level that a backplane had at an earlier clock was right for this frame offset. */
static bool backplane_fitted(const lcd_display_t *display, const frame_t *frame, uint32_t offset,
                             uint64_t clock, uint32_t pin) {
    return lcd_level_fits(display->backplanes[clock % LCD_HISTORY].level[pin],
                          frame->at[(clock + offset) % LCD_FRAME_CLOCKS].pin[pin]);
}

/* Returns the candidate offset with the fewest wrong backplane levels over the last 24 clocks. */
static uint32_t nearest_offset(const lcd_display_t *display, const lcd_timing_t *timing,
                               const frame_t *frame, uint32_t candidates) {
    uint32_t nearest = 0;
    uint32_t fewest = UINT32_MAX;
    for (uint32_t offset = 0; offset < LCD_FRAME_CLOCKS; offset++) {
        uint32_t errors = candidates >> offset & 1 ? 0 : UINT32_MAX;
        for (uint64_t age = 1; age <= LCD_FRAME_CLOCKS && errors < fewest; age++) {
            for (uint32_t pin = 0; pin < LCD_BACKPLANES; pin++) {
                errors += !backplane_fitted(display, frame, offset, timing->clock - age, pin);
            }
        }
        if (errors < fewest) {
            fewest = errors;
            nearest = offset;
        }
    }
    return nearest;
}

/* The pins may be right for the nearest offset now, which was ruled out by an earlier wrong level.
 * This moves the violation back to the latest such level. */
static void blame_earlier_backplane(const lcd_display_t *display, const lcd_timing_t *timing,
                                    const frame_t *frame, uint32_t offset,
                                    lcd_violation_t *violation) {
    for (uint64_t clock = timing->clock - 1; clock > timing->clock - LCD_CHANGE_CLOCKS; clock--) {
        const lcd_backplanes_t *then = &display->backplanes[clock % LCD_HISTORY];
        for (uint32_t pin = 0; pin < LCD_BACKPLANES; pin++) {
            if (!backplane_fitted(display, frame, offset, clock, pin)) {
                violation->index = pin;
                violation->time_ns = then->time_ns;
                violation->expected = frame->at[(clock + offset) % LCD_FRAME_CLOCKS].pin[pin];
                violation->actual = then->level[pin];
                return;
            }
        }
    }
}

/* Returns the half of the blink period that leaves fewer pins wrong, if the scene allows both. */
static uint32_t nearest_half(const lcd_display_t *display, const lcd_choices_t *choices,
                             lcd_scene_t scene, const lcd_pins_t *seen) {
    if (scene.blink_halves != LCD_BLINK_EITHER) {
        return scene.blink_halves;
    }
    uint32_t wrong[LCD_BLINK_EITHER] = {0};
    for (scene.blink_halves = LCD_BLINK_ON; scene.blink_halves <= LCD_BLINK_OFF;
         scene.blink_halves++) {
        lcd_pins_t legal;
        lcd_drive_first_wrong(choices, &scene, display->pin_count, seen, &legal);
        for (uint32_t pin = 0; pin < display->pin_count; pin++) {
            wrong[scene.blink_halves] += !lcd_level_fits(seen->pin[pin], legal.pin[pin]);
        }
    }
    return wrong[LCD_BLINK_OFF] < wrong[LCD_BLINK_ON] ? LCD_BLINK_OFF : LCD_BLINK_ON;
}

/* Whether some pin has a level that does not exist at the selected bias. */
static bool wrong_bias(const lcd_settings_t *settings, const lcd_pins_t *seen, uint32_t pin_count) {
    lcd_levels_t usable = LCD_VSS | LCD_VLCD;
    if (settings->mode != LCD_STATIC) {
        usable |= settings->half_bias & LCD_BIT_1 ? LCD_HALF : 0;
        usable |= settings->half_bias & LCD_BIT_0 ? LCD_THIRD | LCD_TWO_THIRDS : 0;
    }
    for (uint32_t pin = 0; pin < pin_count; pin++) {
        if (!lcd_level_fits(seen->pin[pin], usable)) {
            return true;
        }
    }
    return false;
}

/* Tries the other half of the blink period, and then the other kind of blinking. */
static lcd_rule_t blink_rule(const lcd_display_t *display, const lcd_choices_t *choices,
                             const lcd_scene_t *scene, const lcd_pins_t *seen) {
    lcd_scene_t other = *scene;
    other.blink_halves = scene->blink_halves == LCD_BLINK_ON ? LCD_BLINK_OFF : LCD_BLINK_ON;
    if (lcd_drive_explains(choices, &other, display->pin_count, seen)) {
        return LCD_RULE_BLINK_RATE;
    }
    other.blink_halves = LCD_BLINK_OFF;
    other.settings.alternate = scene->settings.alternate == LCD_BIT_1 ? LCD_BIT_0 : LCD_BIT_1;
    return lcd_drive_explains(choices, &other, display->pin_count, seen) ? LCD_RULE_BLINK_ALTERNATE
                                                                         : LCD_RULE_NONE;
}

/* Names the rule for wrong pins, of which `pin` is the first. The order of the trials matters,
 * since the first mistake that fits is blamed. */
static lcd_rule_t pin_rule(const lcd_display_t *display, const lcd_timing_t *timing,
                           const lcd_scene_t *scene, const lcd_pins_t *seen, uint32_t pin) {
    const lcd_choices_t *choices = &timing->choices;
    lcd_scene_t other = *scene;
    if (scene->settings.enabled == LCD_BIT_0) {
        return LCD_RULE_LCD_DISABLED;
    }
    if (wrong_bias(&scene->settings, seen, display->pin_count)) {
        return LCD_RULE_LCD_BIAS;
    }
    if (timing->realigned + 2 * LCD_CHANGE_CLOCKS >= timing->clock && pin < LCD_BACKPLANES) {
        return LCD_RULE_SYNC_FOLLOW;
    }
    if (scene->settings.blink != LCD_NO_BLINK) {
        lcd_rule_t rule = blink_rule(display, choices, scene, seen);
        if (rule != LCD_RULE_NONE) {
            return rule;
        }
    }
    other.settings.output_bank = scene->settings.output_bank == LCD_BIT_1 ? LCD_BIT_0 : LCD_BIT_1;
    if (lcd_drive_explains(choices, &other, display->pin_count, seen)) {
        return LCD_RULE_LCD_BANK;
    }
    other.settings.enabled = LCD_BIT_0;
    if (lcd_drive_explains(choices, &other, display->pin_count, seen)) {
        return LCD_RULE_LCD_DISABLED;
    }
    if (pin < LCD_BACKPLANES) {
        return LCD_RULE_LCD_BACKPLANE;
    }
    return scene->settings.output_bank == LCD_BIT_1 && scene->settings.blink == LCD_NO_BLINK
               ? LCD_RULE_LCD_BANK
               : LCD_RULE_LCD_SEGMENT;
}

void lcd_diagnose_pins(const lcd_display_t *display, const lcd_timing_t *timing, uint64_t time_ns,
                       const lcd_pins_t *seen, lcd_violation_t *violation) {
    /* After a restart the offsets are checked one by one, as the time that each allows for the
     * restart runs out. Wrong backplanes fail them all, so the offset that survived longest is only
     * the one that was checked last. Soon after a restart, all 24 are therefore compared. */
    bool searching = timing->lost + LCD_CHANGE_CLOCKS + LCD_FRAME_CLOCKS >= timing->clock;
    frame_t frame;
    draw_backplanes(timing, &frame);
    uint32_t offset =
        nearest_offset(display, timing, &frame, searching ? LCD_ALL_OFFSETS : timing->offsets);
    lcd_view_t view;
    lcd_timing_view(timing, offset, &view);
    lcd_timing_view_content(timing, &view);
    lcd_scene_t scene = view.scene;
    scene.blink_halves = nearest_half(display, &timing->choices, scene, seen);

    lcd_pins_t legal;
    uint32_t pin =
        lcd_drive_first_wrong(&timing->choices, &scene, display->pin_count, seen, &legal);
    bool fits_now = pin == display->pin_count;
    pin = fits_now ? 0 : pin;
    *violation = (lcd_violation_t){.signal = LCD_SIGNAL_LCD,
                                   .index = pin,
                                   .time_ns = time_ns,
                                   .expected = legal.pin[pin],
                                   .actual = seen->pin[pin],
                                   .rule = fits_now ? LCD_RULE_LCD_BACKPLANE
                                                    : pin_rule(display, timing, &scene, seen, pin)};
    if (fits_now) {
        blame_earlier_backplane(display, timing, &frame, offset, violation);
    }
    if (scene.settings.blink != LCD_NO_BLINK && scene.settings.alternate == LCD_BIT_1) {
        violation->suspects = RULE(BLINK_RATE) | RULE(BLINK_ALTERNATE);
    }
}

/* Names the rule for a RAM bit that is wrong after a whole byte of display data. */
static lcd_rule_t data_rule(const lcd_bus_t *bus, uint32_t index) {
    const lcd_controller_t *before = &bus->before;
    if (bus->byte.ack_rule == LCD_RULE_RAM_STRADDLE) {
        return LCD_RULE_RAM_STRADDLE;
    }
    if (bus->byte.ack == LCD_BIT_0) {
        return LCD_RULE_RAM_SUBADDRESS;
    }
    if (before->settings.mode == LCD_MUX_3 &&
        (int32_t)index == LCD_ROWS * (before->data_pointer + 2) + 2) {
        return LCD_RULE_RAM_PARTIAL_COLUMN;
    }
    return before->input_bank == LCD_BIT_1 ? LCD_RULE_RAM_BANK : LCD_RULE_RAM_FILL;
}

static lcd_rule_t framing_rule(const lcd_part_t *part) {
    return part->framing == LCD_FRAMING_CONTINUE_BIT ? LCD_RULE_CMD_CONTINUE : LCD_RULE_CMD_CONTROL;
}

void lcd_diagnose_ram(const lcd_bus_t *bus, lcd_violation_t *violation) {
    const lcd_controller_t *controller = &bus->controller;
    bool inside_byte = bus->rises > 1 && bus->rises < 8;
    if (bus->byte.role == LCD_BYTE_DATA && !inside_byte) {
        violation->rule = data_rule(bus, violation->index);
    } else if (bus->rises < 8 && controller->next_role == LCD_BYTE_DATA) {
        violation->rule = LCD_RULE_RAM_FILL;
    } else if (bus->byte.role == LCD_BYTE_IGNORED) {
        violation->rule = controller->reading ? LCD_RULE_BUS_WRITE_ONLY : LCD_RULE_BUS_ADDRESS;
    } else {
        violation->rule = framing_rule(controller->part);
    }
}

void lcd_diagnose_sda(const lcd_bus_t *bus, lcd_violation_t *violation) {
    const lcd_controller_t *controller = &bus->controller;
    bool ack_clock = bus->rises == (bus->scl.level ? 9 : 8);
    violation->rule = LCD_RULE_BUS_SDA;
    if (violation->detail != NULL) {
        return;
    }
    if (ack_clock) {
        violation->rule = bus->byte.ack_rule;
        if (bus->byte.role == LCD_BYTE_DATA) {
            violation->rule = LCD_RULE_BUS_ACK_DATA;
            violation->suspects = LCD_RULE_BIT(bus->byte.ack_rule);
        }
    } else if (controller->reading && controller->next_role == LCD_BYTE_IGNORED) {
        violation->rule = LCD_RULE_BUS_WRITE_ONLY;
    }
}
