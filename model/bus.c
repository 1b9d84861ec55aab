#include "bus.h"

#include <string.h>

#include "storage.h"

enum { ACK_CLOCK = 9 };

void lcd_bus_init(lcd_bus_t *bus, const lcd_controller_t *controller) {
    *bus = (lcd_bus_t){.scl = {.pin = true, .level = true},
                       .sda = {.pin = true, .level = true},
                       .scl_rose_ns = LCD_POWER_ON_NS,
                       .controller = *controller,
                       .before = *controller,
                       .pull = LCD_BIT_0,
                       .last_pull = LCD_BIT_0};
    lcd_bus_commit(bus);
}

static bool timing_is_unknown(const lcd_settings_t *settings) {
    return !lcd_is_single(settings->mode) || settings->enabled == LCD_BIT_EITHER;
}

void lcd_bus_commit(lcd_bus_t *bus) {
    const lcd_controller_t *controller = &bus->controller;
    lcd_content_t content = {.ram = controller->ram,
                             .settings = controller->settings,
                             .timing_open = timing_is_unknown(&controller->settings),
                             .blink_open = !lcd_is_single(controller->settings.blink)};
    bus->content_narrowed |= memcmp(&content, &bus->content, sizeof content) != 0;
    bus->content = content;
    bus->due_ns = LCD_NEVER;
}

/* Adds the effects of the last byte to the content, and keeps the old values too. From a byte's 8th
 * bit until it is due, a chip may or may not have acted on it. */
static void admit_byte(lcd_bus_t *bus) {
    const lcd_settings_t *old = &bus->before.settings;
    const lcd_settings_t *set = &bus->controller.settings;
    const uint8_t *option = bus->controller.choices.option;
    lcd_content_t *content = &bus->content;
    bool drive_changes = old->mode != set->mode || old->half_bias != set->half_bias;
    uint8_t restarts_from = drive_changes                  ? LCD_FRAME_RESTARTS_ON_MODE
                            : old->enabled != set->enabled ? LCD_FRAME_RESTARTS_ON_ENABLE
                                                           : LCD_FRAME_RESTARTS_ALWAYS;

    lcd_ram_merge(&content->ram, &bus->controller.ram);
    lcd_settings_merge(&content->settings, set);
    content->timing_open |=
        timing_is_unknown(set) ||
        (bus->byte.command == LCD_MODE_SET && option[LCD_CHOICE_FRAME_PHASE] >= restarts_from);
    content->blink_open |=
        option[LCD_CHOICE_BLINK_PHASE] == LCD_BLINK_ANY_PHASE &&
        (bus->byte.command == LCD_BLINK_SELECT || memcmp(old, set, sizeof *old) != 0);
    bus->content_widened = true;
}

static void take_bit(lcd_bus_t *bus) {
    bus->shift = (uint8_t)(bus->shift << 1 | bus->sda.level);
    if (bus->rises == 8) {
        bus->before = bus->controller;
        bus->byte = lcd_controller_byte(&bus->controller, bus->shift);
        bus->exercised |= bus->byte.rules;
        bus->events |= LCD_EVENT_BYTE;
        admit_byte(bus);
    } else if (bus->controller.next_role == LCD_BYTE_UNKNOWN) {
        lcd_storage_forget_ram(&bus->content.ram);
        bus->content_widened = true;
    } else if (bus->controller.next_role == LCD_BYTE_DATA) {
        bus->content_widened |=
            lcd_storage_preview(&bus->controller, &bus->content.ram, bus->rises - 1U,
                                bus->sda.level ? LCD_BIT_1 : LCD_BIT_0);
    }
}

static void scl_rises(lcd_bus_t *bus) {
    bus->scl_rose_ns = bus->scl.moved_ns;
    if (bus->due_ns != LCD_NEVER) {
        lcd_bus_commit(bus);
    }
    if (!bus->in_transfer) {
        return;
    }
    if (++bus->rises == ACK_CLOCK) {
        bus->events |= LCD_EVENT_ACK;
    } else {
        take_bit(bus);
    }
}

static void scl_falls(lcd_bus_t *bus) {
    bus->scl_fell_ns = bus->scl.moved_ns;
    bus->last_pull = bus->pull;
    bus->pull = bus->rises == 8 ? bus->byte.ack : LCD_BIT_0;
    if (bus->rises == ACK_CLOCK) {
        /* A chip can act on the end of the ACK clock only once it has seen it. */
        bus->rises = 0;
        bus->store_due_ns = bus->due_ns = bus->scl.moved_ns + LCD_DRIVER_DELAY_NS;
    }
}

/* Handles a byte that a START or STOP interrupts. Every STOP and repeated START needs one rise of
 * SCL, so a single rise does not count as the start of a byte. */
static void end_byte_early(lcd_bus_t *bus) {
    lcd_controller_t *controller = &bus->controller;
    bool unknown = controller->choices.option[LCD_CHOICE_ABORTED_BYTE] == LCD_OUTCOME_UNKNOWN;
    lcd_choice_set_t reached = 0;
    if (bus->rises == 8 || (bus->rises == ACK_CLOCK && unknown)) {
        /* Whether this byte is in depends on which edge the chip acts on. */
        lcd_controller_t cut = bus->before;
        reached = lcd_controller_abort(&cut);
        lcd_controller_merge(controller, &cut);
    } else if (bus->rises > 1 && bus->rises < 8) {
        reached = lcd_controller_abort(controller);
    }
    bus->events |= reached != 0 ? LCD_EVENT_ABORT : 0;
    lcd_content_t pending = bus->content;
    lcd_bus_commit(bus);
    if (bus->rises >= 8) {
        lcd_ram_merge(&bus->content.ram, &pending.ram);
        lcd_settings_merge(&bus->content.settings, &pending.settings);
        bus->content.timing_open |= pending.timing_open;
        bus->content.blink_open |= pending.blink_open;
        bus->store_due_ns = bus->due_ns = bus->sda.moved_ns + LCD_DRIVER_DELAY_NS;
    }
    bus->rises = 0;
}

static void start_or_stop(lcd_bus_t *bus) {
    end_byte_early(bus);
    if (bus->sda.level) {
        lcd_controller_stop(&bus->controller);
        bus->events |= LCD_EVENT_STOP;
    } else {
        lcd_controller_start(&bus->controller);
        bus->events |= LCD_EVENT_START;
        bus->exercised |= bus->in_transfer ? LCD_RULE_BIT(LCD_RULE_BUS_RESTART) : 0;
    }
    bus->in_transfer = !bus->sda.level;
    bus->pull = LCD_BIT_0;
}

/* If both lines move in the same instant, SDA is taken to move while SCL is low. That makes it a
 * change of data, and never a START or STOP. */
void lcd_bus_step(lcd_bus_t *bus, uint64_t time_ns) {
    bool scl_due = lcd_line_deadline(&bus->scl) <= time_ns;
    if (bus->due_ns <= time_ns) {
        lcd_bus_commit(bus);
    }
    if (scl_due && !bus->scl.pin) {
        bus->scl.level = false;
        scl_falls(bus);
    }
    if (lcd_line_deadline(&bus->sda) <= time_ns) {
        bus->sda.level = bus->sda.pin;
        if (bus->scl.level) {
            start_or_stop(bus);
        }
    }
    if (scl_due && bus->scl.pin) {
        bus->scl.level = true;
        scl_rises(bus);
    }
}

static void move(lcd_bus_t *bus, lcd_line_t *line, uint64_t time_ns, bool pin) {
    if (pin != line->pin) {
        if (pin == line->level && time_ns > line->moved_ns) {
            bus->exercised |= LCD_RULE_BIT(LCD_RULE_BUS_FILTER);
            if (line == &bus->scl && !pin && time_ns < bus->scl_fell_ns + LCD_ACK_VALID_NS) {
                bus->scl_fell_ns = time_ns;
            }
        }
        line->pin = pin;
        line->moved_ns = time_ns;
    }
}

void lcd_bus_set(lcd_bus_t *bus, uint64_t time_ns, bool scl, bool sda) {
    move(bus, &bus->scl, time_ns, scl);
    move(bus, &bus->sda, time_ns, sda);
}
