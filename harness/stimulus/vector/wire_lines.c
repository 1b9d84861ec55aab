/* The lines about SCL and SDA as wires: timing, stalls, single edges and spikes. */
#include <ctype.h>
#include <string.h>

#include "harness/stimulus/vector/lines.h"

enum { MAX_BUS_HZ = 10000000, MAX_TIME_NS = NS_PER_S };

static bool take_time(lexer_t *words, uint32_t least, uint32_t most, uint32_t *ns) {
    uint64_t value = 0;
    bool taken = lexer_amount(words, UNIT_NS, least, most, &value);
    *ns = (uint32_t)value;
    return taken;
}

static bool take_preset(lexer_t *words, i2c_timing_t *timing) {
    if (lexer_take(words, "fast")) {
        *timing = i2c_timing_fast();
    } else if (lexer_take(words, "default")) {
        *timing = i2c_timing_at(I2C_DEFAULT_HZ);
    } else if (isdigit((uint8_t)words->word[0])) {
        uint64_t hz = 0;
        if (!lexer_amount(words, UNIT_HZ, 1, MAX_BUS_HZ, &hz)) {
            return false;
        }
        *timing = i2c_timing_at((uint32_t)hz);
    } else if (!lexer_left(words)) {
        return lexer_expected(words, "default, fast, a rate or a time to set");
    }
    return true;
}

static bool take_times(lexer_t *words, i2c_timing_t *timing) {
    uint32_t setup_ns = 0;
    uint32_t *const times[] = {
        &timing->hold_ns,        &setup_ns,
        &timing->low_ns,         &timing->high_ns,
        &timing->start_setup_ns, &timing->start_hold_ns,
        &timing->stop_setup_ns,  &timing->free_ns,
    };
    while (lexer_left(words)) {
        uint32_t index = 0;
        if (!lexer_choose(words, "hold|setup|low|high|start-setup|start-hold|stop-setup|free",
                          &index) ||
            !take_time(words, index == 0 ? 0 : 1, MAX_TIME_NS, times[index])) {
            return false;
        }
    }
    if (setup_ns != 0) {
        timing->hold_ns = timing->low_ns - setup_ns; /* if it wraps, it is refused below */
    }
    return timing->hold_ns < timing->low_ns ||
           lexer_fail(words, "the hold and set-up times do not fit in SCL's low time");
}

bool line_bus(compiler_t *compiler, lexer_t *words) {
    i2c_timing_t *timing = &compiler->timing;
    if (!take_preset(words, timing) || !take_times(words, timing)) {
        return false;
    }
    i2c_timing_t usual = i2c_timing_at(I2C_DEFAULT_HZ);
    if (memcmp(timing, &usual, sizeof usual) == 0 ||
        compiler_stress(compiler, LCD_RULE_BUS_TIMING)) {
        compiler_add(compiler, (op_t){.kind = OP_TIMING,
                                      .timing = compiler_keep(compiler, timing, sizeof *timing)});
    }
    return true;
}

bool line_stall(compiler_t *compiler, lexer_t *words) {
    quantity_t time = {0};
    if (!lexer_quantity(words, UNIT_NS | UNIT_CLOCKS, &time)) {
        return false;
    }
    if (compiler->bus.scl) {
        return lexer_fail(words, "a stall needs SCL low, as after start, byte or bits; use wait");
    }
    if (time.unit == UNIT_CLOCKS && !compiler_clock_runs(compiler, words)) {
        return false;
    }
    double ns = time.value * (time.unit == UNIT_CLOCKS ? compiler->clock_ns : 1);
    if (compiler_stress(compiler, LCD_RULE_BUS_TIMING)) {
        compiler_add_delay(compiler, ns);
    } else {
        compiler->postponed_ns += ns;
    }
    return true;
}

static bool set_line(compiler_t *compiler, lexer_t *words, step_kind_t line) {
    uint32_t level = 0;
    if (!lexer_level(words, &level)) {
        return false;
    }
    compiler_add(compiler, (op_t){.kind = OP_SET, .line = line, .level = level != 0});
    return true;
}

bool line_scl(compiler_t *compiler, lexer_t *words) {
    return set_line(compiler, words, STEP_SCL);
}

bool line_sda(compiler_t *compiler, lexer_t *words) {
    return set_line(compiler, words, STEP_SDA);
}

static bool take_spike(lexer_t *words, i2c_spikes_t *spikes) {
    uint32_t sda = 0;
    bool taken = lexer_choose(words, "scl|sda", &sda) &&
                 take_time(words, 1, LCD_SPIKE_NS, &spikes->width_ns);
    spikes->line = sda ? STEP_SDA : STEP_SCL;
    return taken;
}

bool line_spike(compiler_t *compiler, lexer_t *words) {
    i2c_spikes_t spike = {0};
    if (!take_spike(words, &spike)) {
        return false;
    }
    if (compiler_stress(compiler, LCD_RULE_BUS_FILTER)) {
        compiler_add(compiler,
                     (op_t){.kind = OP_SPIKE, .line = spike.line, .width_ns = spike.width_ns});
    } else {
        compiler_add_delay(compiler, spike.width_ns);
    }
    return true;
}

static bool take_placement(const compiler_t *compiler, lexer_t *words, i2c_spikes_t *spikes) {
    uint32_t high = 0;
    if (!(lexer_take(words, "in") || lexer_expected(words, "'in low' or 'in high'")) ||
        !lexer_choose(words, "low|high", &high)) {
        return false;
    }
    uint32_t half_ns = high ? compiler->timing.high_ns : compiler->timing.low_ns;
    uint32_t latest = half_ns > spikes->width_ns ? half_ns - spikes->width_ns - 1 : 0;
    spikes->scl_high = high != 0;
    spikes->offset_ns = latest / 2;
    if (lexer_take(words, "at") && !take_time(words, 1, latest, &spikes->offset_ns)) {
        return false;
    }
    if (lexer_take(words, "sweep")) {
        uint32_t room = latest - spikes->offset_ns;
        spikes->sweep_ns = compiler->system_ns < room ? compiler->system_ns : room;
    }
    return true;
}

bool line_spikes(compiler_t *compiler, lexer_t *words) {
    i2c_spikes_t spikes = {0};
    if (!lexer_take(words, "off")) {
        if (!take_spike(words, &spikes) || !take_placement(compiler, words, &spikes)) {
            return false;
        }
        if (!compiler_stress(compiler, LCD_RULE_BUS_FILTER)) {
            return true;
        }
    }
    compiler_add(compiler, (op_t){.kind = OP_SPIKES,
                                  .spikes = compiler_keep(compiler, &spikes, sizeof spikes)});
    return true;
}
