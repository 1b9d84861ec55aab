/* Experiments on a design that has failed. Each takes the bus away from the input. */
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/bench/wires.h"
#include "harness/verdict/readout.h"

enum { HALF_BIT_NS = 5000 };

register_id_t evidence_likeliest(uint32_t registers) {
    static const register_id_t order[] = {
        REGISTER_ENABLE,      REGISTER_BIAS,    REGISTER_COUNTER, REGISTER_INPUT_BANK,
        REGISTER_OUTPUT_BANK, REGISTER_POINTER, REGISTER_MODE,    REGISTER_BLINK};
    size_t i = 0;
    while (i + 1 < COUNT_OF(order) && (registers >> order[i] & 1) == 0) {
        i++;
    }
    return order[i];
}

bool feed_play(feed_t feed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *lines = memory_vformat(format, arguments);
    va_end(arguments);
    bool played = feed.play(feed.context, lines);
    free(lines);
    return played;
}

static void send_stop(bench_t *bench, bool open) {
    static const step_t stop[] = {{.kind = STEP_SCL, .delay_ns = HALF_BIT_NS, .value = 0},
                                  {.kind = STEP_SDA, .delay_ns = HALF_BIT_NS, .value = 0},
                                  {.kind = STEP_SCL, .delay_ns = HALF_BIT_NS, .value = 1},
                                  {.kind = STEP_SDA, .delay_ns = HALF_BIT_NS, .value = 1},
                                  {.kind = STEP_WAIT, .delay_ns = HALF_BIT_NS}};
    for (size_t i = open ? 0 : COUNT_OF(stop) - 1; i < COUNT_OF(stop); i++) {
        bench_step(bench, &stop[i]);
    }
}

void evidence_take_bus(bench_t *bench, uint32_t device, feed_t feed) {
    const lcd_bus_t *bus = lcd_chip_bus(&bench->devices[device].scoreboard.model);
    /* This traffic is not the user's, and would puzzle in a waveform. */
    wires_show(bench);
    bench->setup.observer = NULL;
    if (lcd_bus_rises(bus) > 1) {
        evidence_finish_byte(bench, bus, feed);
    }
    send_stop(bench, lcd_bus_in_transfer(bus));
}

/* The command that gives the register its value, in a vector's words. A value that the model does
 * not know gives words that do not compile. */
static description_t command_for(register_id_t id, const lcd_controller_t *state) {
    const lcd_settings_t *settings = &state->settings;
    switch (id) {
    case REGISTER_POINTER:
        return describe("pointer %d", state->data_pointer);
    case REGISTER_COUNTER:
        return describe("device %d", lcd_is_single(state->subaddress_counter)
                                         ? __builtin_ctz(state->subaddress_counter)
                                         : -1);
    case REGISTER_INPUT_BANK:
    case REGISTER_OUTPUT_BANK:
        return describe("bank %c %c", lcd_bit_symbol(state->input_bank),
                        lcd_bit_symbol(settings->output_bank));
    case REGISTER_BLINK:
        return describe("blink %d %s",
                        lcd_is_single(settings->blink) ? __builtin_ctz(settings->blink) : -1,
                        settings->alternate == LCD_BIT_1 ? "alternate" : "");
    default:
        return describe("mode %s %s %s", describe_mode(settings->mode),
                        describe_bias(settings->half_bias),
                        settings->enabled == LCD_BIT_1 ? "on" : "off");
    }
}

/* Reading the RAM through the pins changes the mode, so the one in `state` is set again. */
static bool look_at_ram(bench_t *bench, uint32_t device, const lcd_controller_t *state, feed_t feed,
                        lcd_ram_t *ram) {
    const scoreboard_t *scoreboard = &bench->devices[device].scoreboard;
    *ram = scoreboard->seen.ram;
    return scoreboard->ram_visible ||
           (readout_ram(bench, device, feed, ram) &&
            feed_play(feed, "send to %02x %s\n", lcd_controller_address(state),
                      command_for(REGISTER_MODE, state).text));
}

/* The byte and then its complement, so that at least one of them changes the RAM. */
static void reload_for_ram(evidence_t *evidence, bench_t *bench, register_id_t id, feed_t feed) {
    lcd_controller_t state = lcd_controller_at_data(&evidence->before);
    description_t first =
        command_for(id == REGISTER_COUNTER ? REGISTER_POINTER : REGISTER_COUNTER, &state);
    description_t second =
        id <= REGISTER_COUNTER ? describe("%s", "") : command_for(REGISTER_POINTER, &state);
    bool right = true;
    bool seen = look_at_ram(bench, evidence->device, &state, feed, &state.ram);
    for (uint32_t turn = 0; seen && turn < 2; turn++) {
        uint8_t value = (uint8_t)(evidence->byte.value ^ (turn * UINT8_MAX));
        lcd_controller_t expected = state;
        lcd_controller_byte(&expected, value);
        seen = feed_play(feed, "send to %02x %s %s %s data %02x\nwait 40 us\n",
                         lcd_controller_address(&state), first.text, second.text,
                         command_for(id, &state).text, value) &&
               look_at_ram(bench, evidence->device, &state, feed, &state.ram);
        right &= lcd_ram_first_wrong(&state.ram, &expected.ram, state.part->columns) < 0;
    }
    evidence->reload = !seen ? RELOAD_UNTRIED : right ? RELOAD_MENDS : RELOAD_FAILS;
}

static void reload_for_pins(evidence_t *evidence, bench_t *bench, register_id_t id, feed_t feed) {
    const lcd_controller_t *state =
        lcd_chip_controller(&bench->devices[evidence->device].scoreboard.model);
    /* A display that blinks may be right in one half and wrong in the other. */
    if (state->settings.blink == LCD_NO_BLINK &&
        feed_play(feed, "send to %02x %s\nwait 5 frames\n", lcd_controller_address(state),
                  command_for(id, state).text)) {
        bool right = evidence_frame_shows(bench, evidence->device, &state->ram);
        evidence->reload = right ? RELOAD_MENDS : RELOAD_FAILS;
    }
}

static void address_again(evidence_t *evidence, bench_t *bench, feed_t feed) {
    char bits[CHAR_BIT + 1] = "";
    for (uint32_t i = 0; i < CHAR_BIT; i++) {
        bits[i] = evidence->byte.value >> (CHAR_BIT - 1 - i) & 1 ? '1' : '0';
    }
    evidence_take_bus(bench, evidence->device, feed);
    if (feed_play(feed, "start\nbits %s\nsda high\nwait 5 us\nscl high\nwait 5 us\n", bits)) {
        bool answers = bench->devices[evidence->device].scoreboard.seen.sda_pull == LCD_BIT_1;
        evidence->reload = answers ? RELOAD_MENDS : RELOAD_FAILS;
        send_stop(bench, true);
    }
}

static bool awaits_stop(const evidence_t *evidence, bench_t *bench, feed_t feed) {
    const scoreboard_t *scoreboard = &bench->devices[evidence->device].scoreboard;
    const lcd_controller_t *model = lcd_chip_controller(&scoreboard->model);
    evidence_take_bus(bench, evidence->device, feed);
    return feed_play(feed, "wait 40 us\n") &&
           lcd_ram_first_wrong(&scoreboard->seen.ram, &model->ram, model->part->columns) < 0;
}

void evidence_reload(evidence_t *evidence, bench_t *bench, feed_t feed) {
    const scoreboard_t *scoreboard = &bench->devices[evidence->device].scoreboard;
    if (!bench_is_recorded(bench) && evidence->recovered_ns == 0) {
        if (evidence->violation.rule == LCD_RULE_BUS_ACK_COMMAND &&
            evidence->byte.role == LCD_BYTE_ADDRESS) {
            address_again(evidence, bench, feed);
        }
        evidence->awaited_stop = evidence->violation.signal == LCD_SIGNAL_RAM &&
                                 scoreboard->ram_visible && !evidence->ram.right &&
                                 evidence->ram.unchanged && awaits_stop(evidence, bench, feed);
    }
    if (evidence->registers == 0 || evidence->recovered_ns != 0 || evidence->awaited_stop) {
        return;
    }
    register_id_t id = evidence_likeliest(evidence->registers);
    if (bench_is_recorded(bench)) {
        lcd_controller_t state =
            evidence->ram.examined ? lcd_controller_at_data(&evidence->before) : evidence->model;
        bool cleared = id == REGISTER_POINTER && evidence->ram.at_column_0;
        evidence->reload = cleared || trail_has_worked(&evidence->trail, id, &state)
                               ? RELOAD_MENDS
                               : RELOAD_UNTRIED;
        return;
    }
    evidence_take_bus(bench, evidence->device, feed);
    if (evidence->ram.examined) {
        reload_for_ram(evidence, bench, id, feed);
    } else {
        reload_for_pins(evidence, bench, id, feed);
    }
}
