#include "storage.h"

#include <string.h>

enum { COLUMNS_AT_40 = 40 };

void lcd_storage_forget_ram(lcd_ram_t *ram) {
    memset(ram, 0xff, sizeof *ram);
}

uint8_t lcd_storage_any_subaddress(const lcd_part_t *part) {
    return (uint8_t)((1U << part->subaddresses) - 1);
}

static uint8_t overflow_option(const lcd_controller_t *controller) {
    return lcd_overflow_option(&controller->choices, controller->part);
}

/* The number of columns that the pointer counts through, which may be more than the RAM has. */
static uint32_t pointer_span(const lcd_controller_t *controller) {
    return overflow_option(controller) == LCD_OVERFLOW_AT_40 ? COLUMNS_AT_40
                                                             : controller->part->columns;
}

static bool at_last_subaddress(const lcd_controller_t *controller) {
    return controller->subaddress_counter >> (controller->part->subaddresses - 1) != 0;
}

static uint8_t next_subaddress(const lcd_controller_t *controller) {
    uint8_t any = lcd_storage_any_subaddress(controller->part);
    bool wraps = at_last_subaddress(controller);
    if (wraps && controller->choices.option[LCD_CHOICE_SUBADDRESS_WRAP] == LCD_OUTCOME_UNKNOWN) {
        return any;
    }
    return (uint8_t)((controller->subaddress_counter << 1 & any) | wraps);
}

static uint8_t this_or_next_subaddress(const lcd_controller_t *controller) {
    return controller->subaddress_counter | next_subaddress(controller);
}

/* Whether this device is selected, if the counter holds one of `subaddresses`. */
static lcd_bit_t selects(const lcd_controller_t *controller, uint8_t subaddresses) {
    uint32_t own = 1U << controller->a;
    return (lcd_bit_t)((subaddresses & own ? LCD_BIT_1 : 0) |
                       (subaddresses & ~own ? LCD_BIT_0 : 0));
}

/* Whether this device takes the bits of a byte that pass the end of the selected one. On a part
 * that defines this, no device follows the last subaddress (PCA85133 rev. 3, 7.10.4). */
static lcd_bit_t takes_excess(const lcd_controller_t *controller) {
    if (controller->part->defines_straddle && at_last_subaddress(controller)) {
        return selects(controller, (uint8_t)(controller->subaddress_counter << 1)) | LCD_BIT_0;
    }
    return selects(controller, next_subaddress(controller));
}

/* Whether this device takes a byte that may have gone to the selected device or to the next. */
static lcd_bit_t may_select(const lcd_controller_t *controller) {
    return selects(controller, this_or_next_subaddress(controller)) | LCD_BIT_0;
}

static bool place_is_known(const lcd_controller_t *controller) {
    return controller->data_pointer != LCD_POINTER_UNKNOWN &&
           lcd_is_single(controller->settings.mode);
}

static bool straddle_is_unknown(const lcd_controller_t *controller) {
    return !controller->part->defines_straddle &&
           controller->choices.option[LCD_CHOICE_STRADDLE] == LCD_OUTCOME_UNKNOWN;
}

/* The column at which the next byte starts, if the place is known. In 1:3 it is three columns
 * on. */
static uint32_t end_column(const lcd_controller_t *controller) {
    return (uint32_t)controller->data_pointer + 7 / lcd_mode_backplanes(controller->settings.mode) +
           1;
}

/* The end that the next byte reaches first: that of the RAM, or then that of the pointer. */
static uint32_t next_boundary(const lcd_controller_t *controller) {
    uint32_t columns = controller->part->columns;
    return (uint32_t)controller->data_pointer < columns ? columns : pointer_span(controller);
}

static void step_counter(lcd_controller_t *controller) {
    controller->wrapped |=
        lcd_is_single(controller->subaddress_counter) && at_last_subaddress(controller);
    controller->overflowed = true;
    controller->subaddress_counter = next_subaddress(controller);
}

void lcd_storage_take_pending_step(lcd_controller_t *controller) {
    if (controller->step_pending) {
        controller->step_pending = false;
        step_counter(controller);
    }
}

/* The values that the counter may have now or at the next byte of display data. */
static uint8_t present_or_pending(const lcd_controller_t *controller) {
    return controller->step_pending ? this_or_next_subaddress(controller)
                                    : controller->subaddress_counter;
}

void lcd_storage_merge_address(lcd_controller_t *into, const lcd_controller_t *from) {
    if (into->step_pending == from->step_pending) {
        into->subaddress_counter |= from->subaddress_counter;
    } else {
        into->subaddress_counter = present_or_pending(into) | present_or_pending(from);
        into->step_pending = false;
    }
    if (into->data_pointer != from->data_pointer) {
        into->data_pointer = LCD_POINTER_UNKNOWN;
    }
    into->pointer_differs |= from->pointer_differs;
    into->counter_differs |= from->counter_differs;
}

/* Stores bit `index` of a byte. It replaces the old value if `replace` is set and the bit's place
 * is certain; otherwise both values stay possible. Returns whether the RAM changed. */
static bool place_bit(const lcd_controller_t *controller, lcd_ram_t *ram, uint32_t index,
                      lcd_bit_t value, bool replace) {
    if (!place_is_known(controller)) {
        bool reachable = may_select(controller) != LCD_BIT_0;
        if (reachable) {
            lcd_storage_forget_ram(ram);
        }
        return reachable;
    }
    uint32_t span = pointer_span(controller);
    uint32_t rows = lcd_mode_backplanes(controller->settings.mode);
    uint32_t column = (uint32_t)controller->data_pointer + index / rows;
    lcd_bit_t selected = selects(controller, controller->subaddress_counter);
    if ((uint32_t)controller->data_pointer >= span) {
        return false;
    }
    if (column >= next_boundary(controller) && straddle_is_unknown(controller)) {
        column -= next_boundary(controller);
        selected = may_select(controller);
        value = LCD_BIT_EITHER;
    } else if (column >= span) {
        column -= span;
        selected = takes_excess(controller);
    } else if (column >= controller->part->columns) {
        return false;
    }
    uint32_t banks = rows <= 2 ? controller->input_bank : LCD_BIT_0;
    replace = replace && selected == LCD_BIT_1 && banks != LCD_BIT_EITHER;
    bool changed = false;
    for (uint32_t bank = 0; bank < 2 && selected != LCD_BIT_0; bank++) {
        if (banks >> bank & 1) {
            uint32_t row = 2 * bank + index % rows;
            lcd_bit_t old = lcd_ram_get(ram, column, row);
            lcd_bit_t stored = replace ? value : old | value;
            lcd_ram_set(ram, column, row, stored);
            changed |= stored != old;
        }
    }
    return changed;
}

bool lcd_storage_preview(const lcd_controller_t *controller, lcd_ram_t *ram, uint32_t index,
                         lcd_bit_t value) {
    if (!controller->step_pending) {
        return place_bit(controller, ram, index, value, false);
    }
    lcd_controller_t stepped = *controller;
    lcd_storage_take_pending_step(&stepped);
    return place_bit(&stepped, ram, index, value, false);
}

static void lose_pointer(lcd_controller_t *controller) {
    if (!place_is_known(controller) || end_column(controller) >= next_boundary(controller)) {
        controller->subaddress_counter = this_or_next_subaddress(controller);
    }
    controller->data_pointer = LCD_POINTER_UNKNOWN;
}

void lcd_storage_abandon(lcd_controller_t *controller) {
    uint8_t before_step = controller->subaddress_counter;
    lcd_storage_take_pending_step(controller);
    for (uint32_t index = 0; index < 8; index++) {
        place_bit(controller, &controller->ram, index, LCD_BIT_EITHER, false);
    }
    lose_pointer(controller);
    controller->subaddress_counter |= before_step;
}

/* Moves the pointer past a byte whose place is known. */
static void advance(lcd_controller_t *controller) {
    uint32_t end = end_column(controller);
    uint32_t span = pointer_span(controller);
    if (end >= controller->part->columns &&
        lcd_choice_applies(LCD_CHOICE_OVERFLOW, controller->part)) {
        controller->pointer_differs = controller->counter_differs = true;
    }
    controller->data_pointer = (int16_t)(end % span);
    if (end == span && overflow_option(controller) == LCD_OVERFLOW_NEXT_BYTE) {
        controller->step_pending = true;
    } else if (end >= span) {
        step_counter(controller);
    }
}

static void straddle(lcd_controller_t *controller, lcd_byte_t *byte) {
    if (controller->part->defines_straddle) {
        byte->ack_rule = LCD_RULE_RAM_STRADDLE;
    } else {
        byte->ack_rule = LCD_RULE_RAM_SUBADDRESS;
        byte->reached |= LCD_CHOICE_BIT(LCD_CHOICE_STRADDLE);
    }
    if (straddle_is_unknown(controller)) {
        byte->ack = may_select(controller);
        lose_pointer(controller);
    } else {
        byte->ack = end_column(controller) > pointer_span(controller)
                        ? takes_excess(controller)
                        : selects(controller, controller->subaddress_counter);
        advance(controller);
    }
}

static lcd_rule_set_t storage_rules(const lcd_controller_t *controller) {
    lcd_rule_set_t rules = LCD_RULE_BIT(LCD_RULE_RAM_FILL) | LCD_RULE_BIT(LCD_RULE_RAM_POINTER);
    if (controller->settings.mode == LCD_MUX_3) {
        rules |= LCD_RULE_BIT(LCD_RULE_RAM_PARTIAL_COLUMN);
    }
    if (controller->input_bank == LCD_BIT_1) {
        rules |= LCD_RULE_BIT(LCD_RULE_RAM_BANK);
    }
    return rules;
}

void lcd_storage_write(lcd_controller_t *controller, lcd_byte_t *byte) {
    lcd_storage_take_pending_step(controller);
    for (uint32_t index = 0; index < 8; index++) {
        lcd_bit_t bit = byte->value << index & 0x80 ? LCD_BIT_1 : LCD_BIT_0;
        place_bit(controller, &controller->ram, index, bit, true);
    }
    bool options_differ = controller->pointer_differs || controller->counter_differs;
    byte->reached |= options_differ ? LCD_CHOICE_BIT(LCD_CHOICE_OVERFLOW) : 0;
    byte->ack_rule =
        controller->overflowed || options_differ ? LCD_RULE_RAM_SUBADDRESS : LCD_RULE_BUS_ACK_DATA;
    bool past_wrap = controller->wrapped;
    if (!place_is_known(controller)) {
        byte->ack = may_select(controller);
        lose_pointer(controller);
    } else if ((uint32_t)controller->data_pointer >= pointer_span(controller)) {
        byte->ack = LCD_BIT_0;
    } else if (end_column(controller) > next_boundary(controller)) {
        straddle(controller, byte);
        past_wrap |= controller->wrapped && !controller->part->defines_straddle;
    } else {
        byte->ack = selects(controller, controller->subaddress_counter);
        if (byte->ack == LCD_BIT_1 && controller->data_pointer < controller->part->columns) {
            byte->rules |= storage_rules(controller);
        } else if (byte->ack != LCD_BIT_EITHER) {
            byte->rules |= LCD_RULE_BIT(LCD_RULE_RAM_SUBADDRESS);
        }
        advance(controller);
    }
    if (past_wrap) {
        byte->reached |= LCD_CHOICE_BIT(LCD_CHOICE_SUBADDRESS_WRAP);
    }
}
