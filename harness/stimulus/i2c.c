#include "harness/stimulus/i2c.h"

#include "harness/base/units.h"

/* The number is prime, so that a sweep reaches every bit of a byte at every position. */
enum { SWEEP_POSITIONS = 17 };

i2c_timing_t i2c_timing_at(uint32_t hz) {
    uint32_t period = (uint32_t)((NS_PER_S + hz - 1) / hz);
    uint32_t low = (uint32_t)((uint64_t)period * 52 / 100); /* 1.3 us at 400 kHz */
    uint32_t high = period - low;
    return (i2c_timing_t){.low_ns = low,
                          .high_ns = high,
                          .hold_ns = low / 4,
                          .start_setup_ns = low,
                          .start_hold_ns = high,
                          .stop_setup_ns = high,
                          .free_ns = low};
}

i2c_timing_t i2c_timing_fast(void) {
    i2c_timing_t timing = i2c_timing_at(I2C_FAST_HZ);
    timing.start_setup_ns = timing.start_hold_ns = timing.stop_setup_ns = 600;
    return timing;
}

i2c_t i2c_idle(void) {
    return (i2c_t){
        .timing = i2c_timing_at(I2C_DEFAULT_HZ), .scl = true, .sda = true, .rested = true};
}

static step_t *move(i2c_t *bus, step_t *out, uint64_t delay_ns, step_kind_t line, bool level) {
    *(line == STEP_SCL ? &bus->scl : &bus->sda) = level;
    bus->rested = false;
    *out = (step_t){.kind = line, .delay_ns = delay_ns, .value = level};
    return out + 1;
}

step_t *i2c_set(i2c_t *bus, step_t *out, step_kind_t line, bool level) {
    if (line == STEP_SDA && bus->scl && level != bus->sda) {
        bus->busy = !level;
    }
    return move(bus, out, 0, line, level);
}

step_t *i2c_spike(const i2c_t *bus, step_t *out, step_kind_t line, uint32_t width_ns) {
    bool level = line == STEP_SCL ? bus->scl : bus->sda;
    out[0] = (step_t){.kind = line, .value = !level};
    out[1] = (step_t){.kind = line, .delay_ns = width_ns, .value = level};
    return out + 2;
}

/* The delay from `*now` to `time`, both counted from the last edge of SCL. */
static uint32_t advance(uint32_t *now, uint32_t time) {
    uint32_t delay = time > *now ? time - *now : 0;
    *now += delay;
    return delay;
}

static uint32_t spike_offset(const i2c_t *bus) {
    uint64_t position = bus->spike_count % SWEEP_POSITIONS;
    return bus->spikes.offset_ns + (uint32_t)(position * bus->spikes.sweep_ns / SWEEP_POSITIONS);
}

static step_t *add_spike(i2c_t *bus, step_t *out, uint32_t *now) {
    step_t *end = i2c_spike(bus, out, bus->spikes.line, bus->spikes.width_ns);
    out->delay_ns = advance(now, spike_offset(bus));
    *now += bus->spikes.width_ns;
    bus->spike_count++;
    return end;
}

/* Sets SDA while SCL is low, and ends with the rise of SCL. */
static step_t *low_half(i2c_t *bus, step_t *out, bool level) {
    if (bus->scl) {
        out = move(bus, out, bus->timing.start_hold_ns, STEP_SCL, false);
    }
    uint32_t now = 0;
    bool spike = bus->spikes.width_ns != 0 && !bus->spikes.scl_high;
    if (spike && spike_offset(bus) + bus->spikes.width_ns < bus->timing.hold_ns) {
        out = add_spike(bus, out, &now);
        spike = false;
    }
    if (level != bus->sda) {
        out = move(bus, out, advance(&now, bus->timing.hold_ns), STEP_SDA, level);
    }
    if (spike) {
        out = add_spike(bus, out, &now);
    }
    return move(bus, out, advance(&now, bus->timing.low_ns), STEP_SCL, true);
}

step_t *i2c_bit(i2c_t *bus, step_t *out, bool level) {
    out = low_half(bus, out, level);
    uint32_t now = 0;
    if (bus->spikes.width_ns != 0 && bus->spikes.scl_high) {
        out = add_spike(bus, out, &now);
    }
    return move(bus, out, advance(&now, bus->timing.high_ns), STEP_SCL, false);
}

step_t *i2c_byte(i2c_t *bus, step_t *out, uint8_t byte, bool acknowledge) {
    for (uint32_t mask = 0x80; mask != 0; mask >>= 1) {
        out = i2c_bit(bus, out, (byte & mask) != 0);
    }
    return i2c_bit(bus, out, !acknowledge);
}

step_t *i2c_start(i2c_t *bus, step_t *out) {
    if (!bus->scl || !bus->sda) {
        out = low_half(bus, out, true);
    }
    out = move(bus, out, bus->rested ? 0 : bus->timing.start_setup_ns, STEP_SDA, false);
    bus->busy = true;
    return move(bus, out, bus->timing.start_hold_ns, STEP_SCL, false);
}

step_t *i2c_stop(i2c_t *bus, step_t *out) {
    if (!bus->scl || bus->sda) {
        out = low_half(bus, out, false);
    }
    out = move(bus, out, bus->timing.stop_setup_ns, STEP_SDA, true);
    *out = (step_t){.kind = STEP_WAIT, .delay_ns = bus->timing.free_ns};
    bus->busy = false;
    bus->rested = true;
    return out + 1;
}
