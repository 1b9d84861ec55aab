#include "harness/verdict/trail.h"

#include "harness/base/units.h"

#define REGISTER(name) (1U << REGISTER_##name)

enum {
    ALL_REGISTERS = (1U << REGISTER_COUNT) - 1,
    /* A period of SCL that counts as the fastest (400 kHz is 2500 ns), and a low time that counts
     * as a standstill. */
    FAST_PERIOD_NS = 2600,
    STANDSTILL_NS = NS_PER_MS,
};

static const uint32_t set_by[LCD_UNDEFINED_COMMAND + 1] = {
    [LCD_MODE_SET] = REGISTER(MODE) | REGISTER(BIAS) | REGISTER(ENABLE),
    [LCD_LOAD_DATA_POINTER] = REGISTER(POINTER),
    [LCD_DEVICE_SELECT] = REGISTER(COUNTER),
    [LCD_BANK_SELECT] = REGISTER(INPUT_BANK) | REGISTER(OUTPUT_BANK),
    [LCD_BLINK_SELECT] = REGISTER(BLINK),
};

lcd_rule_t trail_framing_rule(const lcd_part_t *part) {
    return part->framing == LCD_FRAMING_CONTINUE_BIT ? LCD_RULE_CMD_CONTINUE : LCD_RULE_CMD_CONTROL;
}

lcd_rule_t trail_reset_rule(const lcd_part_t *part) {
    return part->power_on_reset ? LCD_RULE_RESET_STATE : LCD_RULE_RESET_NONE;
}

static void suspect(device_trail_t *trail, uint32_t registers, lcd_rule_set_t rules) {
    for (register_id_t id = 0; id < REGISTER_COUNT; id++) {
        trail->since[id] |= registers >> id & 1 ? rules : 0;
        trail->since_byte[id] |= registers >> id & 1 ? rules : 0;
    }
}

static void clear(device_trail_t *trail, uint32_t registers, lcd_rule_set_t but) {
    for (register_id_t id = 0; id < REGISTER_COUNT; id++) {
        trail->since[id] &= registers >> id & 1 ? but : ~(lcd_rule_set_t)0;
    }
}

/* The register's value as one bit of a word; pointers 64 apart share one. */
static uint64_t value_bit(register_id_t id, const lcd_controller_t *state) {
    const lcd_settings_t *settings = &state->settings;
    const uint32_t values[REGISTER_COUNT] = {
        [REGISTER_POINTER] = (uint32_t)state->data_pointer,
        [REGISTER_COUNTER] = (uint32_t)__builtin_ctz(state->subaddress_counter | 0x100U),
        [REGISTER_INPUT_BANK] = state->input_bank,
        [REGISTER_BIAS] = settings->half_bias,
        [REGISTER_ENABLE] = settings->enabled,
        [REGISTER_OUTPUT_BANK] = settings->output_bank};
    return UINT64_C(1) << values[id] % 64;
}

static uint32_t mode_index(const lcd_controller_t *state) {
    return (uint32_t)__builtin_ctz(state->settings.mode | LCD_MUX_4);
}

static void note_working(device_trail_t *trail, uint32_t registers, const lcd_controller_t *state) {
    for (register_id_t id = 0; id < REGISTER_COUNT; id++) {
        trail->worked[id][mode_index(state)] |= registers >> id & 1 ? value_bit(id, state) : 0;
    }
}

bool trail_has_worked(const device_trail_t *trail, register_id_t id,
                      const lcd_controller_t *state) {
    return (trail->worked[id][mode_index(state)] & value_bit(id, state)) != 0;
}

void trail_init(trail_t *trail, const lcd_part_t *part) {
    *trail = (trail_t){0};
    for (device_trail_t *device = trail->devices; device < trail->devices + BOARD_MAX_DEVICES;
         device++) {
        device->this_transfer = LCD_RULE_BIT(trail_reset_rule(part));
        suspect(device, ALL_REGISTERS, device->this_transfer);
    }
}

void trail_shown(device_trail_t *trail) {
    trail->shown |= trail->unshown;
}

/* Data that was stored as it should be confirms the registers that placed it. */
static void take_data(device_trail_t *trail, const scoreboard_t *scoreboard, bool ram_known) {
    const lcd_bus_t *bus = lcd_chip_bus(&scoreboard->model);
    const lcd_byte_t *byte = lcd_bus_byte(bus);
    const lcd_controller_t *after = lcd_bus_controller(bus);
    bool stored = byte->ack == LCD_BIT_1;
    bool changes =
        lcd_ram_first_wrong(&trail->ram_before_byte, &after->ram, after->part->columns) >= 0;
    trail->confirmed = stored ? REGISTER(COUNTER) : 0;
    if (stored && changes) {
        trail->confirmed |= REGISTER(POINTER) | REGISTER(MODE);
        trail->confirmed |= after->settings.mode & LCD_BANKED_MODES ? REGISTER(INPUT_BANK) : 0;
    }
    for (register_id_t id = 0; id <= REGISTER_INPUT_BANK && !ram_known; id++) {
        trail->unshown |= trail->since[id] | byte->rules | RULE(CMD_DECODE);
    }
    trail->advanced[REGISTER_POINTER] = RULE(RAM_POINTER) | (byte->rules & RULE(RAM_STRADDLE));
    /* The counter steps when the design's pointer overflows, which only stored data has shown. */
    if (!stored || !ram_known || after->data_pointer < lcd_bus_before_byte(bus)->data_pointer) {
        trail->advanced[REGISTER_COUNTER] = trail->advanced[REGISTER_POINTER];
    }
}

static void take_byte(device_trail_t *trail, const scoreboard_t *scoreboard, bool ram_known) {
    const lcd_controller_t *controller = lcd_chip_controller(&scoreboard->model);
    const lcd_byte_t *byte = lcd_bus_byte(lcd_chip_bus(&scoreboard->model));
    for (register_id_t id = 0; id < REGISTER_COUNT; id++) {
        trail->since[id] = trail->confirmed >> id & 1 ? trail->since_byte[id] : trail->since[id];
        trail->since[id] |= trail->advanced[id];
        trail->since_byte[id] = trail->advanced[id] = 0;
    }
    trail->confirmed = 0;
    trail->ram_before_byte = trail->ram_at_ack;
    if (byte->role == LCD_BYTE_COMMAND) {
        clear(trail, set_by[byte->command], RULE(RESET_NONE));
        suspect(trail, ALL_REGISTERS & ~set_by[byte->command], RULE(CMD_DECODE));
    } else if (byte->role == LCD_BYTE_DATA) {
        take_data(trail, scoreboard, ram_known);
    } else if (byte->ack == LCD_BIT_0) {
        suspect(trail, ALL_REGISTERS, LCD_RULE_BIT(byte->ack_rule));
        trail->unshown |= ram_known ? 0 : LCD_RULE_BIT(byte->ack_rule);
    }
    /* A command that is taken for data, or the reverse, shows at once only in a RAM that is both
     * selected and in sight. */
    bool watched = ram_known && controller->subaddress_counter == 1U << controller->a;
    if (byte->role == LCD_BYTE_CONTROL ||
        (!watched && (byte->role == LCD_BYTE_COMMAND || byte->role == LCD_BYTE_DATA))) {
        suspect(trail, ALL_REGISTERS, LCD_RULE_BIT(trail_framing_rule(controller->part)));
    }
}

/* A steady picture confirms the settings behind it. Blinking may be too slow to have shown. */
static void take_start(device_trail_t *trail, const lcd_chip_t *model) {
    uint8_t mode = lcd_chip_controller(model)->settings.mode;
    trail->since[REGISTER_ENABLE] &= ~RULE(RESET_STATE);
    if (lcd_chip_is_steady(model)) {
        uint32_t shown =
            set_by[LCD_MODE_SET] | (mode & LCD_BANKED_MODES ? REGISTER(OUTPUT_BANK) : 0);
        clear(trail, shown, 0);
        note_working(trail, shown, lcd_chip_controller(model));
        trail_shown(trail);
        trail->unshown = mode == LCD_MUX_4 ? 0 : trail->unshown;
    }
}

byte_trail_t trail_of_byte(const trail_t *trail, const bench_t *bench, uint32_t device) {
    const scoreboard_t *scoreboard = &bench->devices[device].scoreboard;
    const lcd_bus_t *bus = lcd_chip_bus(&scoreboard->model);
    return (byte_trail_t){.trail = trail->devices[device],
                          .before = *lcd_bus_before_byte(bus),
                          .after = *lcd_bus_controller(bus),
                          .byte = *lcd_bus_byte(bus),
                          .seen = scoreboard->seen.ram,
                          .time_ns = lcd_chip_time(&scoreboard->model)};
}

void trail_event(trail_t *trail, const bench_t *bench, uint32_t device, uint32_t events) {
    device_trail_t *own = &trail->devices[device];
    const scoreboard_t *scoreboard = &bench->devices[device].scoreboard;
    const lcd_byte_t *byte = lcd_bus_byte(lcd_chip_bus(&scoreboard->model));
    wire_trail_t *wires = &trail->wires;
    if (events & LCD_EVENT_LAG) {
        trail->lagging[device][1] = trail->lagging[device][0];
        trail->lagging[device][0] = trail_of_byte(trail, bench, device);
    }
    if (events & LCD_EVENT_BYTE) {
        trail->bytes += device == 0;
        take_byte(own, scoreboard, scoreboard->ram_visible || trail->ram_trusted);
    }
    if (events & LCD_EVENT_ACK) {
        own->ram_at_ack = trail->ram_trusted ? lcd_chip_controller(&scoreboard->model)->ram
                                             : scoreboard->seen.ram;
        own->this_transfer &= byte->ack == LCD_BIT_1 && byte->role != LCD_BYTE_ADDRESS
                                  ? RULE(BUS_RESTART)
                                  : ~(lcd_rule_set_t)0;
        trail->timing_tested |=
            byte->ack == LCD_BIT_1 && (wires->low_ns + wires->high_ns <= FAST_PERIOD_NS ||
                                       wires->longest_low_ns >= STANDSTILL_NS);
    }
    if ((events & LCD_EVENT_ABORT) || ((events & LCD_EVENT_START) && own->busy)) {
        suspect(own, ALL_REGISTERS, RULE(BUS_RESTART));
        own->this_transfer |= RULE(BUS_RESTART);
    }
    if (events & LCD_EVENT_START) {
        take_start(own, &scoreboard->model);
        own->busy = true;
    } else if (events & LCD_EVENT_STOP) {
        suspect(own, ALL_REGISTERS, RULE(CMD_DECODE));
        if (scoreboard->judging && scoreboard->ram_visible) {
            note_working(own, own->confirmed,
                         lcd_bus_before_byte(lcd_chip_bus(&scoreboard->model)));
        }
        own->this_transfer &= events & LCD_EVENT_ABORT ? ~(lcd_rule_set_t)0 : ~RULE(BUS_RESTART);
        own->busy = false;
    }
}

/* A move counts once it has outlasted a spike, which is known at that line's next move. */
void trail_step(trail_t *trail, const step_t *step, uint64_t now_ns) {
    wire_trail_t *wires = &trail->wires;
    uint32_t line = step->kind == STEP_SDA;
    if ((step->kind != STEP_SCL && step->kind != STEP_SDA) ||
        wires->low[line] != (step->value != 0)) {
        return;
    }
    uint64_t began_ns = wires->moved_ns[line];
    uint64_t lasted_ns = now_ns - began_ns;
    wires->low[line] = !wires->low[line];
    if (lasted_ns <= LCD_SPIKE_NS) {
        wires->moved_ns[line] = wires->moved_before_ns[line];
        wires->spike_count++;
        wires->spike_on_sda = line == 1;
        wires->spike_in_high = !wires->low[0];
        wires->spike_ns = lasted_ns;
        wires->spike_offset_ns = began_ns - lcd_earlier(began_ns, wires->moved_ns[0]);
        return;
    }
    wires->moved_before_ns[line] = began_ns;
    wires->moved_ns[line] = now_ns;
    if (line == 0 && !wires->low[0] && wires->moved_ns[1] >= began_ns) {
        wires->hold_ns = wires->moved_ns[1] - began_ns;
    }
    if (line == 0) {
        *(wires->low[0] ? &wires->high_ns : &wires->low_ns) = lasted_ns;
        wires->longest_low_ns =
            wires->low_ns > wires->longest_low_ns ? wires->low_ns : wires->longest_low_ns;
    }
}
