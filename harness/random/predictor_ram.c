/* The part of the coverage predictor that follows a byte of display data. */
#include "harness/random/predictor.h"
#include "model/inspect.h"

typedef struct {
    const lcd_controller_t *before;
    unseen_byte_t stored;
} notes_t;

static void note(notes_t *notes, coverpoint_t coverpoint) {
    const lcd_controller_t *before = notes->before;
    if (notes->stored.bin_count < PREDICTED_BINS_PER_BYTE) {
        notes->stored.bins[notes->stored.bin_count++] =
            bin_of(coverpoint, before->settings.mode, before->input_bank);
    }
}

static bool is_selected(const lcd_controller_t *chip) {
    return chip->subaddress_counter == 1U << chip->a;
}

static uint32_t byte_columns(const lcd_controller_t *chip) {
    return 7 / lcd_mode_backplanes(chip->settings.mode) + 1;
}

static void note_place(notes_t *notes, uint32_t column) {
    const lcd_controller_t *before = notes->before;
    uint32_t end = column + byte_columns(before);
    if (end >= before->part->columns) {
        note(notes, end == before->part->columns ? AT_LAST_COLUMN : AT_STRADDLE_OUT);
    } else if (column == 0) {
        note(notes, AT_FIRST_COLUMN);
    } else {
        note(notes, column % byte_columns(before) == 0 ? AT_ALIGNED_COLUMN : AT_UNALIGNED_COLUMN);
    }
    if (before->settings.mode == LCD_MUX_3 && end <= before->part->columns) {
        lcd_bit_t spared = lcd_ram_get(&before->ram, column + 2, 2);
        if (spared != LCD_BIT_EITHER) {
            note(notes, spared == LCD_BIT_1 ? AT_PARTIAL_OVER_1 : AT_PARTIAL_OVER_0);
        }
    }
}

static void note_history(notes_t *notes, pointer_history_t history) {
    const lcd_controller_t *before = notes->before;
    static const coverpoint_t coverpoints[] = {[POINTER_STORED] = AT_POINTER_ADVANCED,
                                               [POINTER_PASSED] = AT_POINTER_ADVANCED_UNSELECTED,
                                               [POINTER_KEPT] = AT_POINTER_KEPT};
    if (lcd_controller_overflowed(before) && history == POINTER_PASSED) {
        note(notes, AT_OVERFLOW_IN);
    } else if (history != POINTER_LOADED) {
        note(notes, coverpoints[history]);
    }
    if ((before->input_bank ^ before->settings.output_bank) == LCD_BIT_EITHER) {
        note(notes, AT_HIDDEN_BANK_WRITTEN);
    }
    if (!before->part->power_on_reset) {
        note(notes, AT_STARTED_UP);
    } else if (!lcd_controller_has_seen(before, LCD_MODE_SET)) {
        note(notes, AT_DEFAULTS_USED);
    }
}

/* If the design's RAM is hidden, a byte's bins count only once the pins have shown it. */
static void store(predictor_t *predictor, predictor_device_t *device, const notes_t *notes,
                  uint32_t column, uint32_t end) {
    const lcd_controller_t *before = notes->before;
    uint32_t backplanes = lcd_mode_backplanes(before->settings.mode);
    uint32_t top_row = backplanes <= 2 && before->input_bank == LCD_BIT_1 ? 2 : 0;
    uint8_t rows = (uint8_t)(((1U << backplanes) - 1) << top_row);
    predictor->ram_age = 0;
    device->written_live |=
        before->settings.enabled == LCD_BIT_1 && predictor->settings_age > LCD_FRAME_CLOCKS;
    for (uint32_t i = 0; predictor->context->ram_visible && i < notes->stored.bin_count; i++) {
        bin_set_add(&predictor->hit, notes->stored.bins[i]);
    }
    for (uint32_t other = column; other < end && other < before->part->columns; other++) {
        if (device->unseen_rows[other] & rows) {
            device->unseen[other].bin_count = 0; /* overwritten before it was shown */
        }
    }
    device->unseen[column] = notes->stored;
    device->unseen_rows[column] = rows;
}

static void hit_answer(predictor_t *predictor, const predictor_device_t *device,
                       const lcd_controller_t *before, const lcd_byte_t *byte) {
    uint8_t mode = before->settings.mode;
    bin_set_add(&predictor->hit,
                bin_of(byte->ack == LCD_BIT_1 ? AT_DATA_SELECTED : AT_DATA_UNSELECTED, mode, 0));
    if (device->left_by_counter && lcd_controller_overflowed(before)) {
        bin_set_add(&predictor->hit, bin_of(AT_OVERFLOW_OUT, mode, 0));
    }
    if (byte->reached & LCD_CHOICE_BIT(LCD_CHOICE_SUBADDRESS_WRAP)) {
        predictor_hit(predictor, AT_COUNTER_WRAP);
    }
    if (before->data_pointer >= before->part->columns) {
        predictor_hit(predictor, AT_POINTER_PAST_END);
    }
}

void predictor_data(predictor_t *predictor, predictor_device_t *device,
                    const lcd_controller_t *before, const lcd_byte_t *byte) {
    const lcd_controller_t at_next_byte = lcd_controller_at_data(&device->chip);
    const lcd_controller_t *after = &at_next_byte;
    uint32_t column = (uint32_t)before->data_pointer;
    bool known = before->data_pointer != LCD_POINTER_UNKNOWN &&
                 lcd_is_single(before->settings.mode) && lcd_is_single(before->subaddress_counter);
    if (known && byte->ack != LCD_BIT_EITHER) {
        hit_answer(predictor, device, before, byte);
    }
    notes_t notes = {.before = before};
    if (known && column < before->part->columns && is_selected(before)) {
        note_place(&notes, column);
        note_history(&notes, device->pointer_history);
        store(predictor, device, &notes, column, column + byte_columns(before));
    } else if (known && !is_selected(before) && is_selected(after) && after->data_pointer > 0) {
        note(&notes, AT_STRADDLE_IN);
        store(predictor, device, &notes, 0, (uint32_t)after->data_pointer);
    }
    device->left_by_counter = is_selected(before) && !is_selected(after);
    device->pointer_history = is_selected(before) ? POINTER_STORED : POINTER_PASSED;
}
