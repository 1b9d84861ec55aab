#include "harness/capture/acks.h"

enum { LAST_BIT = 8, ACK_CLOCK = 9, LONGEST_HOLD_NS = 1000 };

static bool is_edge(const spool_item_t *edge, line_t line) {
    return (edge->value & (EDGE_SDA | EDGE_SPIKE)) == line;
}

static bool begins_sda_spike(const spool_item_t *edge) {
    return edge->value == (EDGE_SDA | EDGE_SPIKE | EDGE_HIGH);
}

static void release_unchanged(acks_t *acks) {
    for (uint32_t i = 0; i < acks->held_count; i++) {
        spool_put(acks->out, acks->held[i]);
    }
    acks->held_count = 0;
}

/* Writes the held edges of one half of an SCL period. It leaves out every edge of SDA, and puts in
 * `kept` if there is one. */
static void write_half(acks_t *acks, uint32_t first, uint32_t end, const spool_item_t *kept) {
    spool_put(acks->out, acks->held[first]);
    for (const spool_item_t *edge = acks->held + first + 1; edge < acks->held + end; edge++) {
        if (kept != NULL && kept->time_ns <= edge->time_ns) {
            spool_put(acks->out, *kept);
            kept = NULL;
        }
        if (!is_edge(edge, LINE_SDA) && !begins_sda_spike(edge)) {
            spool_put(acks->out, *edge);
        }
    }
    if (kept != NULL) {
        spool_put(acks->out, *kept);
    }
}

/* Finds the edge of SDA that the controller made while SCL was low: the first rise, or the last
 * fall. If the chip's pull hid that edge, one is made up, at most a quarter of the way through the
 * low time. */
static spool_item_t controller_edge(const acks_t *acks, uint32_t first, uint32_t end,
                                    int64_t until_ns, bool high) {
    spool_item_t found = acks->held[first];
    int64_t quarter_ns = (until_ns - found.time_ns) / 4;
    found.time_ns += quarter_ns < LONGEST_HOLD_NS ? quarter_ns : LONGEST_HOLD_NS;
    found.value = EDGE_SDA | (high ? EDGE_HIGH : 0U);
    for (uint32_t i = first + 1; i < end; i++) {
        if (acks->held[i].value == found.value) {
            found = acks->held[i];
            if (high) {
                break;
            }
        }
    }
    return found;
}

static uint32_t next_scl_edge(const acks_t *acks, uint32_t from) {
    while (from < acks->held_count && !is_edge(&acks->held[from], LINE_SCL)) {
        from++;
    }
    return from;
}

/* `next_rise` ends the low half after the ACK clock; NULL if the capture ends first. */
static void release_without_ack(acks_t *acks, const spool_item_t *next_rise) {
    uint32_t rise = next_scl_edge(acks, 1);
    uint32_t fall = next_scl_edge(acks, rise + 1);
    spool_item_t edge = controller_edge(acks, 0, rise, acks->held[rise].time_ns, true);
    write_half(acks, 0, rise, acks->low_before ? &edge : NULL);
    write_half(acks, rise, fall, NULL);
    if (fall < acks->held_count) {
        bool falls = next_rise != NULL && !acks->levels[LINE_SDA];
        if (falls) {
            edge = controller_edge(acks, fall, acks->held_count, next_rise->time_ns, false);
        }
        write_half(acks, fall, acks->held_count, falls ? &edge : NULL);
    }
    acks->held_count = 0;
}

static bool is_ours(const acks_t *acks) {
    return address_set_has(acks->addresses, acks->address_byte >> 1);
}

static bool is_write(const acks_t *acks) {
    return (acks->address_byte & 1) == 0;
}

static void take_byte(acks_t *acks) {
    uint8_t value = acks->shift;
    if (acks->bytes++ == 0) {
        acks->address_byte = acks->shift;
        value &= (uint8_t)~2U; /* one decoder, with SA0 low, serves both addresses */
    }
    if (is_ours(acks) && !acks->mode_set) {
        lcd_byte_t byte = lcd_controller_byte(&acks->chip, value);
        acks->mode_set = byte.role == LCD_BYTE_COMMAND && byte.command == LCD_MODE_SET;
        acks->data_before_mode |= byte.role == LCD_BYTE_DATA;
    }
}

/* The chip cannot be read, so whatever answers a read is another target, and stays on the bus. */
static void take_ack_clock(acks_t *acks, spool_item_t *edge) {
    bool acknowledged = !acks->levels[LINE_SDA];
    acks->addressed |= is_ours(acks);
    if (is_ours(acks) && (is_write(acks) || acks->bytes == 1)) {
        edge->value |= acknowledged ? EDGE_ACK : EDGE_NACK;
        if (acknowledged && !is_write(acks)) {
            acks->read_answered = acks->address_byte >> 1;
        }
    }
    if (!acknowledged) {
        release_unchanged(acks);
    }
}

static void scl_rises(acks_t *acks, spool_item_t *edge) {
    acks->early_clocks += acks->starts == 0;
    if (!acks->open) {
        return;
    }
    if (acks->rises == ACK_CLOCK) {
        acks->rises = 0;
        if (acks->held_count > 0) {
            release_without_ack(acks, edge);
        }
    }
    if (++acks->rises == ACK_CLOCK) {
        take_ack_clock(acks, edge);
        return;
    }
    acks->shift = (uint8_t)(acks->shift << 1 | acks->levels[LINE_SDA]);
    if (acks->rises == LAST_BIT) {
        take_byte(acks);
    }
}

/* A STOP inside an ACK clock shows that it was the controller, not the chip, that held SDA. */
static void start_or_stop(acks_t *acks, spool_item_t *edge) {
    for (uint32_t i = 0; i < acks->held_count; i++) {
        acks->held[i].value &= ~(uint64_t)EDGE_ACK;
    }
    release_unchanged(acks);
    acks->open = !acks->levels[LINE_SDA];
    acks->rises = 0;
    acks->bytes = 0;
    if (acks->open) {
        edge->value |= EDGE_START;
        acks->starts++;
        lcd_controller_start(&acks->chip);
    } else {
        lcd_controller_stop(&acks->chip);
    }
}

void acks_take(acks_t *acks, spool_item_t edge) {
    bool high = edge.value & EDGE_HIGH;
    bool hold = false;
    if (is_edge(&edge, LINE_SDA)) {
        acks->levels[LINE_SDA] = high;
        if (acks->levels[LINE_SCL]) {
            start_or_stop(acks, &edge);
        }
    } else if (is_edge(&edge, LINE_SCL)) {
        acks->levels[LINE_SCL] = high;
        if (high) {
            scl_rises(acks, &edge);
        } else if (acks->rises == LAST_BIT && is_ours(acks) && is_write(acks)) {
            hold = true;
            acks->low_before = !acks->levels[LINE_SDA];
        }
    }
    if (acks->held_count == ACKS_HELD) {
        release_unchanged(acks); /* too many edges to be an ACK */
    }
    if (hold || acks->held_count > 0) {
        acks->held[acks->held_count++] = edge;
    } else if (acks->starts > 0) {
        spool_put(acks->out, edge);
    }
}

void acks_finish(acks_t *acks) {
    if (acks->held_count > 0 && acks->rises == ACK_CLOCK) {
        release_without_ack(acks, NULL);
    }
    release_unchanged(acks);
}
