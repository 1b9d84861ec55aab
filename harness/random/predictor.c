/* The part of the coverage predictor that follows time and the display. */
#include "harness/random/predictor.h"

#include "harness/base/units.h"

/* A legal chip may take until the end of the next whole frame to follow a command. */
enum { SETTLING_CLOCKS = 2 * LCD_FRAME_CLOCKS + 1, FASTEST_BLINK_CLOCKS = 768 };

void predictor_begin(predictor_t *predictor, const stimulus_context_t *context,
                     const board_t *board) {
    *predictor = (predictor_t){.context = context, .board = board};
    predictor->duration_us = LCD_POWER_ON_NS / NS_PER_US;
    for (uint32_t i = 0; i < board->device_count; i++) {
        lcd_controller_init(&predictor->devices[i].chip, board->part, board->devices[i].sa0,
                            board->devices[i].a, &context->choices);
    }
}

static bool has_both_sa0(const board_t *board) {
    bool both = false;
    for (uint32_t i = 1; i < board->device_count; i++) {
        both |= board->devices[i].sa0 != board->devices[0].sa0;
    }
    return both;
}

/* BF, or 0 if it is not known. */
static uint32_t blink_rate(const lcd_settings_t *settings) {
    return lcd_is_single(settings->blink) ? (uint32_t)__builtin_ctz(settings->blink) : 0;
}

static uint32_t settling_clocks(const predictor_t *predictor) {
    /* Devices that took a command at different times must first meet at a SYNC pulse. */
    bool realigns = has_both_sa0(predictor->board) ||
                    bin_set_has(&predictor->until_shown, bin_of(AT_CLOCKS_DROPPED, 0, 0));
    if (realigns) {
        return LCD_FRAME_CLOCKS + SETTLING_CLOCKS;
    }
    /* Without a reset, the frame offset is unknown in either profile. */
    bool prompt = predictor->context->exact && predictor->board->part->power_on_reset;
    return prompt ? 1 : SETTLING_CLOCKS;
}

static uint32_t clocks_until(uint32_t age, uint32_t wanted) {
    return age < wanted ? wanted - age : 0;
}

uint32_t predictor_clocks_to_watch(const predictor_t *predictor) {
    uint32_t watch = LCD_FRAME_CLOCKS + 1;
    uint32_t rate = blink_rate(&predictor->devices[0].chip.settings);
    uint32_t blink = rate > 0 ? (uint32_t)FASTEST_BLINK_CLOCKS << (rate - 1) : 0;
    uint32_t latch = predictor->context->exact ? LCD_FRAME_CLOCKS / 2 : LCD_FRAME_CLOCKS;
    uint32_t settings =
        clocks_until(predictor->settings_age, settling_clocks(predictor) + watch + blink);
    uint32_t ram = clocks_until(predictor->ram_age, latch + watch);
    return settings > ram ? settings : ram;
}

/* A bit for each RAM row that reaches the pins. */
static uint32_t rows_shown(const lcd_settings_t *settings) {
    uint32_t backplanes = lcd_mode_backplanes(settings->mode);
    uint32_t rows = (1U << backplanes) - 1;
    if (backplanes > 2 || settings->output_bank == LCD_BIT_0) {
        return rows;
    }
    return settings->output_bank == LCD_BIT_1 ? rows << 2 : 0;
}

/* Returns whether any element that is shown has a known value. */
static bool show_ram(predictor_t *predictor, const predictor_device_t *device) {
    uint32_t rows = rows_shown(&device->chip.settings);
    bool any_known = false;
    for (uint32_t column = 0; column < device->chip.part->columns; column++) {
        uint32_t known = 0;
        for (uint32_t row = 0; row < LCD_ROWS; row++) {
            known |= lcd_ram_get(&device->chip.ram, column, row) != LCD_BIT_EITHER ? 1U << row : 0;
        }
        any_known |= (known & rows) != 0;
        const unseen_byte_t *unseen = &device->unseen[column];
        bool seen = (device->unseen_rows[column] & ~(known & rows)) == 0;
        for (uint32_t i = 0; seen && i < unseen->bin_count; i++) {
            bin_set_add(&predictor->hit, unseen->bins[i]);
        }
    }
    return any_known;
}

static void hit_shown(predictor_t *predictor, const lcd_settings_t *settings,
                      coverpoint_t coverpoint) {
    bin_set_add(&predictor->hit, bin_of(coverpoint, settings->mode, settings->output_bank));
}

static void watch_board(predictor_t *predictor, const lcd_settings_t *settings) {
    const board_t *board = predictor->board;
    if (board->internal_clock) {
        predictor_hit(predictor, board->ff ? AT_INTERNAL_CLOCK : AT_INTERNAL_CLOCK_FF_LOW);
    } else {
        predictor_hit(predictor, AT_CLK_SHAPE_FIRST + predictor->clk_shape);
    }
    if (board->device_count > 1) {
        hit_shown(predictor, settings, AT_CASCADE);
    }
    if (has_both_sa0(board)) {
        hit_shown(predictor, settings, AT_CASCADE_BOTH_SA0);
    }
    bin_set_unite(&predictor->hit, &predictor->until_shown);
}

static void watch_steady(predictor_t *predictor, const predictor_device_t *device) {
    const lcd_settings_t *settings = &device->chip.settings;
    hit_shown(predictor, settings, AT_SHOWN);
    hit_shown(predictor, settings, settings->half_bias == LCD_BIT_1 ? AT_HALF_BIAS : AT_THIRD_BIAS);
    if ((device->chip.input_bank ^ settings->output_bank) == LCD_BIT_EITHER) {
        hit_shown(predictor, settings, AT_BANKS_DIFFER);
    }
    if (device->written_live) {
        hit_shown(predictor, settings, AT_WRITTEN_WHILE_SHOWN);
    }
    if (device->live_mode != 0) {
        hit_shown(predictor, settings,
                  AT_MODE_CHANGE_FIRST + lcd_mode_backplanes(device->live_mode) - 1);
    }
    watch_board(predictor, settings);
}

static void watch_device(predictor_t *predictor, const predictor_device_t *device) {
    const lcd_settings_t *settings = &device->chip.settings;
    uint32_t rate = blink_rate(settings);
    if (settings->enabled == LCD_BIT_0) {
        hit_shown(predictor, settings, AT_DISABLED);
    }
    if (settings->enabled != LCD_BIT_1 || !lcd_is_single(settings->mode) ||
        settings->blink != predictor->devices[0].chip.settings.blink ||
        !lcd_is_single(settings->blink) || !show_ram(predictor, device)) {
        return;
    }
    if (rate == 0) {
        watch_steady(predictor, device);
    } else {
        predictor_hit(predictor, AT_BLINK_RATE_FIRST + rate - 1);
        hit_shown(predictor, settings,
                  settings->alternate == LCD_BIT_1 ? AT_BLINK_ALTERNATE : AT_BLINK_NORMAL);
    }
}

/* This ignores the context's rate, so that --fast-clk does not change the sequences. */
static uint32_t lcd_clock_hz(const predictor_t *predictor) {
    const board_t *board = predictor->board;
    if (board->internal_clock) {
        return board->part->internal_clock[board->ff].typical_hz;
    }
    const lcd_clock_range_t *range = &board->part->external_clock;
    return predictor->clk_shape == CLK_SLOWEST ? range->min_hz : range->max_hz;
}

static void wait_clocks(predictor_t *predictor, uint32_t clocks) {
    predictor->duration_us += UINT64_C(1000000) * clocks / lcd_clock_hz(predictor);
    predictor->settings_age += clocks;
    predictor->ram_age += clocks;
    if (!predictor->loose && predictor_clocks_to_watch(predictor) == 0) {
        for (uint32_t i = 0; i < predictor->board->device_count; i++) {
            watch_device(predictor, &predictor->devices[i]);
        }
    }
}

void predictor_item(predictor_t *predictor, const item_t *item) {
    uint8_t bytes[TRANSFER_MAX_BYTES];
    switch (item->kind) {
    case ITEM_TRANSFER:
        predictor_transfer(predictor, &item->transfer, bytes,
                           transfer_bytes(&item->transfer, predictor->board->part, bytes));
        break;
    case ITEM_WAIT_US:
        predictor->duration_us += item->amount;
        break;
    case ITEM_WAIT_CLOCKS:
        wait_clocks(predictor, item->amount);
        break;
    case ITEM_SHAPE_CLK:
        predictor->clk_shape = (clk_shape_t)item->amount;
        break;
    case ITEM_STOP_CLK:
        predictor->duration_us += item->amount;
        predictor->clk_shape = CLK_DEFAULT;
        bin_set_add(&predictor->until_shown, bin_of(AT_CLK_STOPPED, 0, 0));
        break;
    case ITEM_DROP_CLOCKS:
        predictor->settings_age = 0;
        bin_set_add(&predictor->until_shown, bin_of(AT_CLOCKS_DROPPED, 0, 0));
        break;
    }
}
