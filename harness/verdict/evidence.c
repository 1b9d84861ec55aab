#include "harness/verdict/evidence.h"

#include "harness/base/units.h"
#include "harness/bench/wires.h"

enum {
    /* The input is followed no further than this, and its longer pauses are cut to this. */
    MOST_STEPS = 400,
    LONGEST_PAUSE_NS = 100 * NS_PER_US,
};

/* Waits for the failing output to become right, and passes each sample on to the run's observer. */
typedef struct {
    observer_t observer;
    observer_t *next;
    evidence_t *evidence;
    uint64_t failed_ns;
    bool watching;
    bool clk;
    uint32_t clk_edges;
    lcd_ram_t ram; /* what the RAM should have become */
} watch_t;

static bool is_right(const watch_t *watch, const device_sample_t *device) {
    const lcd_violation_t *violation = &watch->evidence->violation;
    const lcd_outputs_t *design = &device->design;
    switch (violation->signal) {
    case LCD_SIGNAL_SDA:
        return design->sda_pull == violation->expected;
    case LCD_SIGNAL_SYNC:
        return design->sync_pull == violation->expected;
    case LCD_SIGNAL_LCD:
        return lcd_level_fits(design->lcd.pin[violation->index], (lcd_levels_t)violation->expected);
    default:
        /* Later bytes may have been stored as well. */
        for (uint32_t bit = 0; bit < LCD_ROWS * lcd_chip_part(device->model)->columns; bit++) {
            lcd_bit_t due = lcd_ram_get(&watch->ram, bit / LCD_ROWS, bit % LCD_ROWS);
            if (due == lcd_ram_get(&device->legal.ram, bit / LCD_ROWS, bit % LCD_ROWS) &&
                (lcd_ram_get(&design->ram, bit / LCD_ROWS, bit % LCD_ROWS) & ~due) != 0) {
                return false;
            }
        }
        return lcd_ram_get(&design->ram, violation->index / LCD_ROWS,
                           violation->index % LCD_ROWS) == violation->expected;
    }
}

static void see(observer_t *self, const bench_sample_t *sample) {
    watch_t *watch = (watch_t *)self;
    const device_sample_t *device = &sample->devices[watch->evidence->device];
    /* A whole period of CLK later, a pin has other levels to take anyway. */
    watch->clk_edges += device->clk != watch->clk;
    watch->clk = device->clk;
    watch->watching &= watch->clk_edges < 2 || watch->evidence->violation.signal == LCD_SIGNAL_RAM;
    if (watch->watching && sample->time_ns > watch->failed_ns && is_right(watch, device)) {
        watch->evidence->recovered_ns = sample->time_ns - watch->failed_ns;
        watch->watching = false;
    }
    if (watch->next != NULL && sample->time_ns >= watch->next->from_ns) {
        watch->next->see(watch->next, sample);
    }
}

static void pause_input(bench_t *bench, feed_t feed, uint64_t duration_ns) {
    if (bench_is_recorded(bench)) {
        evidence_follow(bench, feed, duration_ns);
    } else {
        bench_step(bench, &(step_t){.kind = STEP_WAIT, .delay_ns = duration_ns});
    }
}

void evidence_finish_byte(bench_t *bench, const lcd_bus_t *bus, feed_t feed) {
    for (uint32_t count = 0; count < MOST_STEPS && lcd_bus_in_transfer(bus); count++) {
        const step_t *next = feed.next(feed.context);
        if (next == NULL) {
            break;
        }
        step_t step = *next;
        if (!bench_is_recorded(bench)) {
            if (step.kind == STEP_WAIT_CLOCKS || step.kind == STEP_WAIT_SYNC) {
                break;
            }
            step.delay_ns = lcd_earlier(step.delay_ns, LONGEST_PAUSE_NS);
        }
        if (!bench_step(bench, &step)) {
            break;
        }
        if (lcd_bus_rises(bus) == 9 && step.kind == STEP_SCL && step.value == 0) {
            pause_input(bench, feed, LCD_SPIKE_NS + 2);
            break;
        }
    }
}

/* Whether the bits that the last whole byte should have set are as they should be. */
static bool last_byte_arrived(const scoreboard_t *scoreboard) {
    const lcd_bus_t *bus = lcd_chip_bus(&scoreboard->model);
    for (uint32_t bit = 0; bit < LCD_ROWS * lcd_bus_controller(bus)->part->columns; bit++) {
        lcd_bit_t due = lcd_ram_get(&lcd_bus_controller(bus)->ram, bit / LCD_ROWS, bit % LCD_ROWS);
        if (due != lcd_ram_get(&lcd_bus_before_byte(bus)->ram, bit / LCD_ROWS, bit % LCD_ROWS) &&
            (lcd_ram_get(&scoreboard->seen.ram, bit / LCD_ROWS, bit % LCD_ROWS) & ~due) != 0) {
            return false;
        }
    }
    return true;
}

void evidence_take_state(evidence_t *evidence, const byte_trail_t *state) {
    evidence->trail = state->trail;
    evidence->model = state->after;
    evidence->before = state->before;
    evidence->byte = state->byte;
}

/* The byte that should have set the failing RAM bit, if the bus has gone on since; else NULL. */
static const byte_trail_t *overdue_byte(const evidence_t *evidence, const trail_t *trail) {
    const lcd_violation_t *violation = &evidence->violation;
    uint32_t column = violation->index / LCD_ROWS;
    uint32_t row = violation->index % LCD_ROWS;
    for (size_t i = 2; i-- > 0 && violation->signal == LCD_SIGNAL_RAM && !evidence->moved;) {
        const byte_trail_t *state = &trail->lagging[evidence->device][i];
        if (state->time_ns + LCD_DRIVER_DELAY_NS >= violation->time_ns &&
            lcd_ram_get(&state->after.ram, column, row) !=
                lcd_ram_get(&state->before.ram, column, row)) {
            return state;
        }
    }
    return NULL;
}

/* A design may store each bit as it arrives, or the whole byte after its ACK. So a bit that goes
 * wrong early in a byte may belong to that byte or to the one before. */
static void examine_byte(evidence_t *evidence, bench_t *bench, const trail_t *trail, feed_t feed,
                         watch_t *watch) {
    const scoreboard_t *scoreboard = &bench->devices[evidence->device].scoreboard;
    const lcd_bus_t *bus = lcd_chip_bus(&scoreboard->model);
    bool on_ram = evidence->violation.signal == LCD_SIGNAL_RAM;
    const byte_trail_t *overdue = overdue_byte(evidence, trail);
    byte_trail_t state = overdue != NULL ? *overdue : (byte_trail_t){0};
    if (evidence->moved || !on_ram) {
        pause_input(bench, feed, LCD_DRIVER_DELAY_NS);
    }
    uint32_t rises = lcd_bus_rises(bus);
    watch->watching &= on_ram && !evidence->moved;
    if (rises >= 8 || (on_ram && evidence->moved && rises >= 1 && last_byte_arrived(scoreboard))) {
        evidence_finish_byte(bench, bus, feed);
        pause_input(bench, feed, LCD_DRIVER_DELAY_NS);
    }
    if (overdue == NULL) {
        state = trail_of_byte(trail, bench, evidence->device);
    }
    if (on_ram) {
        evidence_take_state(evidence, &state);
    }
    if (scoreboard->ram_visible && (on_ram || evidence->byte.role == LCD_BYTE_DATA)) {
        evidence_of_ram(evidence, &state.seen);
    }
    /* A byte may be stored only when the next one has come, or a STOP. */
    for (uint32_t count = 0; count < 2 && watch->watching; count++) {
        evidence_finish_byte(bench, bus, feed);
    }
}

/* Without `on_pins` the wait only gives the report a steady picture. */
static void examine_pins(evidence_t *evidence, bench_t *bench, bool on_pins) {
    step_t wait = {.kind = STEP_WAIT_CLOCKS, .value = LCD_CHANGE_CLOCKS + METER_DEPTH};
    if (bench_clk_runs(bench) && bench_step(bench, &wait) && on_pins) {
        /* A blink may have come in the last frames. */
        wait.value = METER_DEPTH;
        if (meter_steady_clocks(&bench->devices[evidence->device].meter) >=
                METER_DEPTH - LCD_FRAME_CLOCKS ||
            bench_step(bench, &wait)) {
            evidence_of_pins(evidence, bench);
        }
    }
}

/* More transfers may come before the rest. Pins that are wrong then are held against the state of
 * that time. */
static void examine_recorded_pins(evidence_t *evidence, bench_t *bench, const trail_t *trail,
                                  feed_t feed, bool on_pins) {
    uint64_t failed_clocks = bench->clk_rises;
    bool clk_ran = bench_clk_runs(bench);
    uint64_t rest = evidence_follow_to_rest(bench, feed, &bench->devices[evidence->device].meter);
    evidence->pins.out_of_reach = rest == 0 && clk_ran;
    evidence->pins.brief = rest < LCD_CHANGE_CLOCKS + METER_DEPTH;
    if (on_pins && rest != 0) {
        evidence_of_pins(evidence, bench);
    }
    if (evidence->pins.examined && !evidence->pins.right &&
        bench->bus_moved_clocks > failed_clocks) {
        byte_trail_t state = trail_of_byte(trail, bench, evidence->device);
        evidence_take_state(evidence, &state);
    }
}

void evidence_gather(evidence_t *evidence, bench_t *bench, const trail_t *trail, feed_t feed) {
    const bench_device_t *device = &bench->devices[evidence->device];
    const lcd_chip_t *model = &device->scoreboard.model;
    lcd_signal_t signal = evidence->violation.signal;
    bool on_bus = signal & (LCD_SIGNAL_SDA | LCD_SIGNAL_RAM);
    bool on_pins = signal & (LCD_SIGNAL_LCD | LCD_SIGNAL_SYNC);
    watch_t watch = {.observer = {.see = see},
                     .next = bench->setup.observer,
                     .evidence = evidence,
                     .failed_ns = evidence->violation.time_ns + bench->reset_ns,
                     .clk = lcd_chip_pins(model) & LCD_PIN_CLK,
                     .ram = lcd_chip_controller(model)->ram};
    watch.watching = (on_bus || on_pins) && evidence->violation.detail == NULL &&
                     evidence->violation.delay_ns == 0 &&
                     watch.failed_ns + LCD_DRIVER_DELAY_NS >= bench->progress.now_ns;
    evidence->moved = (device->moved & signal) &&
                      device->moved_ns + LCD_SPIKE_NS + 1 >= watch.failed_ns &&
                      device->moved_ns <= watch.failed_ns;
    byte_trail_t state = trail_of_byte(trail, bench, evidence->device);
    evidence_take_state(evidence, &state);
    bench->setup.observer = &watch.observer;
    bench->halted = false;
    wires_show(bench);
    if (on_bus) {
        examine_byte(evidence, bench, trail, feed, &watch);
    }
    if (bench_is_recorded(bench)) {
        examine_recorded_pins(evidence, bench, trail, feed, on_pins);
    } else {
        examine_pins(evidence, bench, on_pins);
    }
    bench->setup.observer = watch.next;
    evidence->clk_missing = bench->setup.board.internal_clock && bench->clk_rises == 0;
}
