#include "storage.h"

#include <string.h>

void lcd_storage_forget_ram(lcd_ram_t *ram) {
    memset(ram, 0xff, sizeof *ram);
}

uint8_t lcd_storage_any_subaddress(const lcd_part_t *part) {
    return (uint8_t)((1U << part->subaddresses) - 1);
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
    uint32_t columns = controller->part->columns;
    uint32_t rows = lcd_mode_backplanes(controller->settings.mode);
    uint32_t column = (uint32_t)controller->data_pointer + index / rows;
    lcd_bit_t selected = selects(controller, controller->subaddress_counter);
    if ((uint32_t)controller->data_pointer >= columns) {
        return false;
    }
    if (column >= columns) {
        column -= columns;
        selected = selects(controller, next_subaddress(controller));
        if (straddle_is_unknown(controller)) {
            selected = may_select(controller);
            value = LCD_BIT_EITHER;
        }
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
    return place_bit(controller, ram, index, value, false);
}

/* The column at which the next byte starts, if the place is known. In 1:3 it is three columns
 * on. */
static uint32_t end_column(const lcd_controller_t *controller) {
    return (uint32_t)controller->data_pointer + 7 / lcd_mode_backplanes(controller->settings.mode) +
           1;
}

static void lose_pointer(lcd_controller_t *controller) {
    if (!place_is_known(controller) || end_column(controller) >= controller->part->columns) {
        controller->subaddress_counter = this_or_next_subaddress(controller);
    }
    controller->data_pointer = LCD_POINTER_UNKNOWN;
}

void lcd_storage_abandon(lcd_controller_t *controller) {
    for (uint32_t index = 0; index < 8; index++) {
        place_bit(controller, &controller->ram, index, LCD_BIT_EITHER, false);
    }
    lose_pointer(controller);
}

static void overflow(lcd_controller_t *controller) {
    controller->wrapped |=
        lcd_is_single(controller->subaddress_counter) && at_last_subaddress(controller);
    controller->overflowed = true;
    controller->subaddress_counter = next_subaddress(controller);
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
        controller->data_pointer = (int16_t)(end_column(controller) - controller->part->columns);
        overflow(controller);
        byte->ack = selects(controller, controller->subaddress_counter);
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
    uint32_t columns = controller->part->columns;
    for (uint32_t index = 0; index < 8; index++) {
        lcd_bit_t bit = byte->value << index & 0x80 ? LCD_BIT_1 : LCD_BIT_0;
        place_bit(controller, &controller->ram, index, bit, true);
    }
    byte->ack_rule = controller->overflowed ? LCD_RULE_RAM_SUBADDRESS : LCD_RULE_BUS_ACK_DATA;
    bool past_wrap = controller->wrapped;
    if (!place_is_known(controller)) {
        byte->ack = may_select(controller);
        lose_pointer(controller);
    } else if ((uint32_t)controller->data_pointer >= columns) {
        byte->ack = LCD_BIT_0;
    } else if (end_column(controller) > columns) {
        straddle(controller, byte);
        past_wrap = controller->wrapped;
    } else {
        byte->ack = selects(controller, controller->subaddress_counter);
        byte->rules |= byte->ack == LCD_BIT_1   ? storage_rules(controller)
                       : byte->ack == LCD_BIT_0 ? LCD_RULE_BIT(LCD_RULE_RAM_SUBADDRESS)
                                                : 0;
        controller->data_pointer = (int16_t)(end_column(controller) % columns);
        if (controller->data_pointer == 0) {
            overflow(controller);
        }
    }
    if (past_wrap) {
        byte->reached |= LCD_CHOICE_BIT(LCD_CHOICE_SUBADDRESS_WRAP);
    }
}
