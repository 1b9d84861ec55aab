#include "harness/random/sampler.h"

#include "harness/base/units.h"

/* The limits of fast mode (PCF85162 rev. 5, Table 20), and the half period of 50 kHz. */
enum { LEAST_LOW_NS = 1300, LEAST_HIGH_NS = 600, SLOW_LOW_NS = 10000 };

static void begin(run_sampler_t *self, const stimulus_context_t *context, const bench_t *bench) {
    sampler_t *sampler = (sampler_t *)self;
    *sampler = (sampler_t){.sampler = *self, .bench = bench};
    predictor_begin(&sampler->covergroup, context, &bench->setup.board);
}

static pace_t measure_pace(const wire_trail_t *wires) {
    if (wires->high_ns <= LEAST_HIGH_NS) {
        return PACE_LEAST_HIGH;
    }
    if (wires->low_ns > LEAST_LOW_NS) {
        return wires->low_ns >= SLOW_LOW_NS ? PACE_SLOW : PACE_DEFAULT;
    }
    return wires->hold_ns == 0                                   ? PACE_ZERO_HOLD
           : wires->low_ns - wires->hold_ns <= LCD_DATA_SETUP_NS ? PACE_LEAST_SETUP
                                                                 : PACE_FAST;
}

static void take_byte(sampler_t *sampler, const wire_trail_t *wires, uint8_t value) {
    if (sampler->count == 0) {
        sampler->transfer.address = value >> 1;
        sampler->transfer.pace = measure_pace(wires);
    }
    if (sampler->count < TRANSFER_MAX_BYTES) {
        sampler->transfer.word_count = (uint32_t)sampler->count;
        sampler->bytes[sampler->count++] = value;
    }
}

static void take_move(sampler_t *sampler, const wire_trail_t *wires, const lcd_bus_t *bus) {
    if (!bench_clk_runs(sampler->bench)) {
        predictor_item(&sampler->covergroup, &(item_t){.kind = ITEM_STOP_CLK});
    }
    sampler->rises = lcd_bus_rises(bus);
    sampler->bits = lcd_bus_bits(bus);
    if (wires->spike_count != sampler->spike_count && sampler->count == 0) {
        sampler->transfer.spikes =
            (wires->spike_on_sda ? SPIKES_SDA_IN_LOW : SPIKES_SCL_IN_LOW) + wires->spike_in_high;
    }
    sampler->spike_count = wires->spike_count;
    if (sampler->count > 0 && !wires->low[0] && wires->low_ns > SLOW_LOW_NS + wires->high_ns) {
        sampler->transfer.stall_us = (uint32_t)(wires->low_ns / NS_PER_US);
    }
}

/* The last rise of SCL belongs to the START or STOP, and is no bit. */
static void end_transfer(sampler_t *sampler, bool open) {
    transfer_t *transfer = &sampler->transfer;
    transfer->open = open;
    if (sampler->rises > 1 && sampler->rises <= 8) {
        transfer->cut_count = (uint8_t)(sampler->rises - 1);
        transfer->cut_value = (uint8_t)(sampler->bits << (8 - sampler->rises));
    }
    predictor_transfer(&sampler->covergroup, transfer, sampler->bytes, sampler->count);
}

static clk_shape_t measure_clk(const bench_t *bench) {
    uint64_t period_ns = bench->clk_high_ns + bench->clk_low_ns;
    const lcd_part_t *part = bench->setup.board.part;
    if (bench->clk_high_ns == part->min_clock_level_ns ||
        bench->clk_low_ns == part->min_clock_level_ns) {
        return bench->clk_high_ns < bench->clk_low_ns ? CLK_LEAST_HIGH : CLK_LEAST_LOW;
    }
    return period_ns + 1 >= NS_PER_S / part->external_clock.min_hz ? CLK_SLOWEST : CLK_DEFAULT;
}

static void take_clock(sampler_t *sampler) {
    const bench_t *bench = sampler->bench;
    predictor_t *covergroup = &sampler->covergroup;
    covergroup->clk_shape = measure_clk(bench);
    sampler->strict_clocks++;
    bool dropping = false;
    for (const bench_device_t *device = bench->devices; device < bench->devices + bench->count;
         device++) {
        if (!lcd_is_single(lcd_chip_checked_levels(&device->scoreboard.model)->pin[0])) {
            sampler->strict_clocks = 0;
        }
        if (device->clk_gated && !sampler->dropping) {
            predictor_item(covergroup, &(item_t){.kind = ITEM_DROP_CLOCKS});
        }
        dropping |= device->clk_gated;
    }
    sampler->dropping = dropping;
    covergroup->loose = sampler->strict_clocks < LCD_FRAME_CLOCKS;
    if (!sampler->busy) {
        predictor_item(covergroup, &(item_t){.kind = ITEM_WAIT_CLOCKS, .amount = 1});
    }
}

static void sample(run_sampler_t *self, const wire_trail_t *wires, uint32_t events) {
    sampler_t *sampler = (sampler_t *)self;
    const lcd_bus_t *bus = lcd_chip_bus(&sampler->bench->devices[0].scoreboard.model);
    if (events == 0) {
        take_move(sampler, wires, bus);
    } else if (events & BENCH_EVENT_CLK) {
        take_clock(sampler);
    } else if (events & LCD_EVENT_ACK) {
        take_byte(sampler, wires, lcd_bus_byte(bus)->value);
    } else if (events & (LCD_EVENT_START | LCD_EVENT_STOP)) {
        if (sampler->busy) {
            end_transfer(sampler, events & LCD_EVENT_START);
        }
        sampler->busy = events & LCD_EVENT_START;
        sampler->transfer = (transfer_t){0};
        sampler->count = 0;
    }
}

static void end(run_sampler_t *self, run_result_t *result) {
    char bins[BIN_COUNT + 1] = "";
    for (bin_t bin = 0; bin < BIN_COUNT; bin++) {
        bins[bin] = bin_set_has(&((sampler_t *)self)->covergroup.hit, bin) ? '1' : '0';
    }
    result->bins = result_text(result, bins);
}

void sampler_init(sampler_t *sampler) {
    sampler->sampler = (run_sampler_t){begin, sample, end};
}
