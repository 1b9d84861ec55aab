#include "harness/verdict/naming.h"

#include "harness/base/memory.h"

/* With fewer wrong bits or columns than this, some wrong register nearly always fits by chance. */
enum { TELLING_COUNT = 3 };

typedef struct {
    lcd_rule_t rule;
    lcd_rule_set_t suspects;
} name_t;

void naming_rename(failure_t *failure, const lcd_part_t *part, lcd_rule_t rule) {
    const char *section = lcd_rule_section(rule, part);
    failure->rule = rule;
    failure->section = section != NULL ? section : "";
}

void naming_set(failure_t *failure, const lcd_part_t *part, lcd_rule_t rule,
                lcd_rule_set_t suspects) {
    naming_rename(failure, part, rule);
    failure->first_guess = rule;
    failure->suspects = (suspects & lcd_part_rules(part)) | LCD_RULE_BIT(rule);
}

/* Adds the rules that would explain each of these registers being wrong. If the evidence is
 * `telling`, the likeliest of them also takes over the name. */
static name_t blame_registers(name_t name, const evidence_t *evidence, uint32_t registers,
                              bool telling) {
    static const lcd_rule_t uses[REGISTER_COUNT] = {
        [REGISTER_POINTER] = LCD_RULE_RAM_POINTER,  [REGISTER_COUNTER] = LCD_RULE_RAM_SUBADDRESS,
        [REGISTER_INPUT_BANK] = LCD_RULE_RAM_BANK,  [REGISTER_MODE] = LCD_RULE_CMD_DECODE,
        [REGISTER_BIAS] = LCD_RULE_LCD_BIAS,        [REGISTER_ENABLE] = LCD_RULE_LCD_DISABLED,
        [REGISTER_OUTPUT_BANK] = LCD_RULE_LCD_BANK, [REGISTER_BLINK] = LCD_RULE_BLINK_RATE};
    register_id_t likeliest = evidence_likeliest(registers);
    bool reloaded = registers != 0 && evidence->registers != 0 &&
                    likeliest == evidence_likeliest(evidence->registers);
    name.suspects |= LCD_RULE_BIT(name.rule);
    for (register_id_t id = 0; id < REGISTER_COUNT; id++) {
        if (registers >> id & 1) {
            bool past_cleared = reloaded && id == likeliest && evidence->reload == RELOAD_FAILS;
            name.suspects |= LCD_RULE_BIT(uses[id]) | RULE(CMD_DECODE) |
                             (past_cleared ? 0 : evidence->trail.since[id]);
        }
    }
    lcd_rule_set_t past = evidence->trail.since[likeliest];
    bool mended = reloaded && evidence->reload == RELOAD_MENDS;
    if (registers != 0 && (telling || (mended && past != 0))) {
        name.rule = uses[likeliest];
        if ((past & RULE(RESET_STATE)) && !(reloaded && evidence->reload == RELOAD_FAILS)) {
            name.rule = LCD_RULE_RESET_STATE;
        } else if (mended && (past & RULE(RESET_NONE))) {
            name.rule = LCD_RULE_RESET_NONE;
        } else if (mended && (past & RULE(CMD_DECODE)) &&
                   (!(past & RULE(RAM_POINTER)) || evidence->ram.at_column_0)) {
            /* The feature works, and data has not moved the register to where it is. */
            name.rule = LCD_RULE_CMD_DECODE;
        }
        /* An output that a register alone made wrong is not itself at fault. */
        name.suspects &=
            mended && telling
                ? ~(RULE(RAM_FILL) | RULE(LCD_SEGMENT) | RULE(LCD_BACKPLANE) | RULE(LCD_RMS))
                : name.suspects;
    }
    return name;
}

static name_t name_ack(const evidence_t *evidence) {
    const lcd_violation_t *violation = &evidence->violation;
    const lcd_byte_t *byte = &evidence->byte;
    const lcd_controller_t *before = &evidence->before;
    lcd_rule_set_t framing = LCD_RULE_BIT(trail_framing_rule(before->part));
    name_t name = {violation->rule, violation->suspects};
    bool selected = before->subaddress_counter >> before->a & 1;
    if (violation->rule == LCD_RULE_BUS_ACK_COMMAND) {
        name.suspects |=
            evidence->trail.this_transfer | (byte->role == LCD_BYTE_ADDRESS ? 0 : framing);
        /* A chip that ignores its own address has probably compared it with the wrong one. */
        name.suspects |= byte->role == LCD_BYTE_ADDRESS ? RULE(BUS_ADDRESS) : 0;
        name.rule = byte->role == LCD_BYTE_ADDRESS && selected ? LCD_RULE_BUS_ADDRESS : name.rule;
        name.suspects |= LCD_RULE_BIT(violation->rule);
        /* If it answers the same address at the second try, it was in no state to listen. */
        lcd_rule_t reset = trail_reset_rule(before->part);
        if (evidence->reload == RELOAD_MENDS && (name.suspects & LCD_RULE_BIT(reset))) {
            name.rule = reset;
        }
        name.suspects &= evidence->reload == RELOAD_FAILS ? ~LCD_RULE_BIT(reset) : name.suspects;
    } else if (violation->rule == LCD_RULE_BUS_ACK_DATA) {
        const ram_evidence_t *ram = &evidence->ram;
        /* If the RAM took the byte as it should, nothing but the ACK is wrong. */
        bool ack_alone = ram->examined && ram->right && !ram->unchanged;
        if (violation->suspects & RULE(RAM_STRADDLE)) {
            name = (name_t){LCD_RULE_RAM_STRADDLE, RULE(BUS_ACK_DATA)};
        } else if (ack_alone) {
            name.suspects = 0;
        } else if (ram->examined && ram->right) {
            name.suspects |= byte->ack == LCD_BIT_0
                                 ? framing
                                 : evidence->trail.since[REGISTER_COUNTER] | RULE(RAM_SUBADDRESS);
        } else {
            name.suspects |= framing | evidence->trail.this_transfer;
            name = blame_registers(name, evidence, 1U << REGISTER_COUNTER, ram->examined);
        }
    } else {
        name.suspects |= evidence->trail.this_transfer & RULE(BUS_RESTART);
    }
    return name;
}

static name_t name_ram(const evidence_t *evidence) {
    const ram_evidence_t *ram = &evidence->ram;
    const lcd_controller_t *before = &evidence->before;
    lcd_rule_t framing = trail_framing_rule(before->part);
    lcd_rule_set_t interface = evidence->trail.this_transfer & ~RULE(RESET_STATE);
    if (ram->right || evidence->recovered_ns != 0 || evidence->awaited_stop) {
        return (name_t){LCD_RULE_RAM_FILL, 0};
    }
    if (evidence->byte.role != LCD_BYTE_DATA) {
        if (evidence->byte.ack == LCD_BIT_0) {
            return (name_t){evidence->byte.ack_rule, interface | RULE(RAM_FILL)};
        }
        return ram->as_data ? (name_t){framing, interface}
                            : (name_t){LCD_RULE_RAM_FILL,
                                       LCD_RULE_BIT(framing) | RULE(CMD_DECODE) | interface};
    }
    name_t name = {LCD_RULE_RAM_FILL, 0};
    bool several = ram->wrong_bits > 1;
    if (before->settings.mode == LCD_MUX_3 && !several &&
        (int32_t)evidence->violation.index ==
            LCD_ROWS * ((before->data_pointer + 2) % before->part->columns) + 2) {
        return (name_t){LCD_RULE_RAM_PARTIAL_COLUMN, RULE(RAM_FILL)};
    }
    if (evidence->byte.ack_rule == LCD_RULE_RAM_STRADDLE || evidence->byte.ack == LCD_BIT_0) {
        name.rule = evidence->byte.ack_rule == LCD_RULE_RAM_STRADDLE ? LCD_RULE_RAM_STRADDLE
                                                                     : LCD_RULE_RAM_SUBADDRESS;
        return blame_registers(name, evidence, evidence->registers, false);
    }
    /* The design acknowledged the byte, so it knew that it was selected. */
    if (ram->unchanged) {
        name.suspects = LCD_RULE_BIT(framing) | RULE(RAM_SUBADDRESS) | interface;
        name.rule = several ? framing : name.rule;
        name.suspects |= RULE(RAM_FILL);
        return blame_registers(name, evidence, evidence->registers & ~(1U << REGISTER_COUNTER),
                               false);
    }
    if (before->input_bank == LCD_BIT_1 && several) {
        name = (name_t){LCD_RULE_RAM_BANK, RULE(RAM_FILL)};
    }
    if (evidence->registers == 0 && several) {
        name.suspects |= evidence->trail.since[REGISTER_POINTER] &
                         (RULE(RAM_POINTER) | RULE(RAM_SUBADDRESS) | RULE(RAM_STRADDLE));
    }
    return blame_registers(name, evidence, evidence->registers, several);
}

/* For a frame that is right in the end: a level came late or briefly, or the timing has slipped. */
static name_t name_passing_fault(const evidence_t *evidence) {
    const lcd_settings_t *settings = &evidence->model.settings;
    name_t name = {evidence->violation.rule, evidence->violation.suspects};
    lcd_rule_set_t timing = RULE(LCD_FRAME) | RULE(CLOCK_SOURCE) | RULE(SYNC_FOLLOW);
    switch (name.rule) {
    case LCD_RULE_BLINK_RATE:
    case LCD_RULE_BLINK_ALTERNATE:
        name.rule = settings->alternate == LCD_BIT_1 && evidence->recovered_ns == 0
                        ? LCD_RULE_BLINK_ALTERNATE
                        : name.rule;
        return blame_registers(name, evidence,
                               evidence->recovered_ns == 0 ? 1U << REGISTER_BLINK : 0, false);
    case LCD_RULE_SYNC_FOLLOW:
        return (name_t){name.rule, RULE(LCD_FRAME) | RULE(SYNC_ASSERT)};
    case LCD_RULE_SYNC_ASSERT:
        /* With the display off, SYNC alone shows the frame and the mode. */
        if (settings->enabled != LCD_BIT_1 && evidence->violation.detail == NULL) {
            return blame_registers((name_t){name.rule, timing}, evidence, 1U << REGISTER_MODE,
                                   false);
        }
        break;
    default:
        name.suspects |= evidence->violation.index < LCD_BACKPLANES
                             ? RULE(LCD_BACKPLANE) | RULE(LCD_FRAME)
                             : RULE(LCD_SEGMENT);
        if (evidence->recovered_ns != 0 && settings->enabled == LCD_BIT_1) {
            name.rule = evidence->violation.index < LCD_BACKPLANES ? LCD_RULE_LCD_BACKPLANE
                                                                   : LCD_RULE_LCD_SEGMENT;
            name.suspects |= LCD_RULE_BIT(evidence->violation.rule);
        }
    }
    if (evidence->pins.slipped &&
        (name.rule == LCD_RULE_LCD_BACKPLANE || name.rule == LCD_RULE_SYNC_ASSERT)) {
        name = (name_t){LCD_RULE_LCD_FRAME, name.suspects | LCD_RULE_BIT(name.rule) | timing};
    }
    return name;
}

static name_t name_pins(const evidence_t *evidence) {
    const lcd_controller_t *controller = &evidence->model;
    const lcd_settings_t *settings = &controller->settings;
    const pin_evidence_t *pins = &evidence->pins;
    lcd_rule_t symptom = evidence->violation.rule;
    if (evidence->clk_missing) {
        return (name_t){LCD_RULE_CLOCK_SOURCE, LCD_RULE_BIT(symptom)};
    }
    if (!pins->examined && !pins->out_of_reach) {
        return (name_t){LCD_RULE_LCD_FRAME, LCD_RULE_BIT(symptom) | RULE(CLOCK_SOURCE)};
    }
    if (pins->right || pins->out_of_reach) {
        return name_passing_fault(evidence);
    }
    name_t name = {pins->backplanes_right ? LCD_RULE_LCD_SEGMENT : LCD_RULE_LCD_BACKPLANE,
                   LCD_RULE_BIT(symptom) | evidence->violation.suspects};
    bool telling = !pins->backplanes_right || pins->wrong_columns >= TELLING_COUNT;
    name.suspects |= LCD_RULE_BIT(name.rule) | (pins->dc.count > 0 ? RULE(LCD_DC) : 0) |
                     (pins->rms.count > 0 && telling ? RULE(LCD_RMS) | RULE(LCD_BIAS) : 0);
    if (settings->enabled == LCD_BIT_0) {
        name = (name_t){LCD_RULE_LCD_DISABLED, 0};
    } else if (pins->period != LCD_FRAME_CLOCKS && evidence->registers == 0) {
        name.rule = LCD_RULE_LCD_FRAME;
        name.suspects &= pins->period > 1 ? 0 : name.suspects;
        /* A frame that repeats steadily is not being moved by SYNC. */
        name.suspects |= RULE(CLOCK_SOURCE) | (pins->period > 1 ? 0 : RULE(SYNC_FOLLOW)) |
                         (pins->period == 2 * LCD_FRAME_CLOCKS ? RULE(LCD_DC) : 0);
    } else if (symptom == LCD_RULE_LCD_BIAS) {
        name.rule = symptom;
        /* No picture has a level of the wrong bias, and such a level always upsets the RMS. */
        name.suspects &= ~(RULE(LCD_SEGMENT) | RULE(LCD_RMS));
    } else if (pins->dc.count > controller->part->columns) {
        name.rule = LCD_RULE_LCD_DC;
    } else if (pins->backplanes_right) {
        name.suspects |= settings->output_bank == LCD_BIT_1 ? RULE(LCD_BANK) : 0;
        name.suspects |=
            settings->blink != LCD_NO_BLINK ? RULE(BLINK_RATE) | RULE(BLINK_ALTERNATE) : 0;
        if (evidence->readout == READOUT_MISWIRED) {
            name.suspects |= RULE(RAM_FILL);
        } else if (evidence->readout != READOUT_RIGHT) {
            name.suspects |= evidence->trail.unshown & ~(RULE(BUS_SDA) | RULE(BUS_ACK_DATA));
        }
        name.rule = telling && settings->output_bank == LCD_BIT_1 ? LCD_RULE_LCD_BANK : name.rule;
    }
    name = blame_registers(name, evidence, evidence->registers, telling);
    /* The other kind of blinking, or blinking that nobody asked for. */
    if (name.rule == LCD_RULE_BLINK_RATE) {
        name.rule =
            settings->blink != LCD_NO_BLINK ? LCD_RULE_BLINK_ALTERNATE : LCD_RULE_LCD_SEGMENT;
    }
    return name;
}

bool naming_from_evidence(failure_t *failure, const evidence_t *evidence) {
    lcd_signal_t signal = evidence->violation.signal;
    name_t name = {evidence->violation.rule, evidence->violation.suspects};
    if (signal == LCD_SIGNAL_SDA) {
        name = name_ack(evidence);
    } else if (signal == LCD_SIGNAL_RAM) {
        name = name_ram(evidence);
        /* A bit that is read through the pins may have been spoilt on the way. */
        bool in_doubt = evidence->readout != READOUT_NONE && name.rule == LCD_RULE_RAM_FILL;
        name.suspects |= in_doubt ? RULE(LCD_SEGMENT) : 0;
    } else if (signal == LCD_SIGNAL_LCD || signal == LCD_SIGNAL_SYNC) {
        name = name_pins(evidence);
        /* A CLK at the edge of its range can upset the pins in any way. */
        name.suspects |= failure->topic == LCD_RULE_CLOCK_SOURCE ? RULE(CLOCK_SOURCE) : 0;
    }
    naming_set(failure, evidence->model.part, name.rule, name.suspects);
    return signal == LCD_SIGNAL_SDA || signal == LCD_SIGNAL_RAM ||
           (name.suspects & (RULE(CMD_DECODE) | RULE(RAM_FILL))) != 0;
}

void naming_from_stress(failure_t *failure, const lcd_part_t *part, lcd_rule_t stress,
                        bool by_chance) {
    if (by_chance) {
        naming_set(failure, part, failure->first_guess, failure->suspects | LCD_RULE_BIT(stress));
    } else {
        naming_set(failure, part, stress, 0);
    }
}

void naming_from_start(failure_t *failure, const lcd_part_t *part, bool random) {
    /* The RAM and the place in the frame may start anywhere, and can hide any fault by chance. */
    const lcd_rule_set_t by_chance = RULE(RAM_FILL) | RULE(LCD_SEGMENT) | RULE(SYNC_FOLLOW);
    lcd_rule_t reset = trail_reset_rule(part);
    bool decides = random && (LCD_RULE_BIT(failure->first_guess) & by_chance) == 0 &&
                   failure->actual_ram.count == 0;
    naming_set(failure, part, decides ? reset : failure->first_guess,
               failure->suspects | LCD_RULE_BIT(reset));
}
