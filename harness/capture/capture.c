#include "harness/capture/capture.h"

#include <stdio.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/base/units.h"
#include "harness/capture/decoded.h"
#include "harness/capture/edges.h"
#include "harness/stimulus/vector/vector.h"

/* The run goes on for four frames after the capture. A design may finish its frame before it shows
 * a change, and is then measured for a whole one. */
enum { BATCH = 1024, STEPS_AN_EDGE = 3, RUN_OUT_CLOCKS = 4 * LCD_FRAME_CLOCKS };

typedef enum { STAGE_SETUP, STAGE_EDGES, STAGE_DONE } stage_t;

typedef struct {
    stimulus_t stimulus;
    capture_facts_t facts;
    decoded_capture_t *decoded;
    stage_t stage;

    stimulus_input_t setup_input;
    stimulus_t *setup; /* NULL for none */
    const step_t *setup_steps;
    size_t setup_left;

    spool_reader_t reader;
    bool waiting; /* the reader's item is a START that has yet to be played */
    bool keeps_spikes;
    bool levels[LINE_COUNT]; /* not counting spikes */
    bool driven[LINE_COUNT];
    int64_t now_ns;
    uint64_t run_out_ns;

    /* A batch holds at most one note, as its first step. */
    step_note_t note;
    char note_text[64];
    step_t steps[BATCH];
} player_t;

/* Plays the set-up vector a step at a time. A note with no file stands for the input itself, which
 * is the capture, so the vector's notes are given its name. */
static size_t next_of_setup(player_t *player, const step_t **steps, error_info_t *error) {
    if (player->setup_left == 0) {
        player->setup_left = player->setup->next(player->setup, &player->setup_steps, error);
    }
    if (player->setup_left == 0) {
        return 0;
    }
    player->setup_left--;
    player->steps[0] = *player->setup_steps++;
    if (player->steps[0].kind == STEP_NOTE) {
        player->note = *player->steps[0].note;
        player->note.file =
            player->note.file != NULL ? player->note.file : player->setup_input.name;
        player->steps[0].note = &player->note;
    }
    *steps = player->steps;
    return 1;
}

static uint64_t advance(player_t *player, int64_t time_ns) {
    uint64_t gap_ns = (uint64_t)(time_ns - player->now_ns);
    player->now_ns = time_ns;
    return gap_ns < player->decoded->gap_ns ? gap_ns : player->decoded->gap_ns;
}

static step_t *add_note(player_t *player, step_t *out, uint64_t line, const char *text) {
    player->note = (step_note_t){.line = line,
                                 .text = text,
                                 .rule = LCD_RULE_NONE,
                                 .timed = true,
                                 .capture_ns = player->now_ns};
    *out = (step_t){.kind = STEP_NOTE, .note = &player->note};
    return out + 1;
}

static step_t *add_edge(player_t *player, step_t *out, const spool_item_t *edge) {
    line_t line = edge->value & EDGE_SDA;
    bool high = edge->value & EDGE_HIGH;
    bool spike = edge->value & EDGE_SPIKE;
    player->levels[line] = spike ? player->levels[line] : high;
    bool level = player->levels[line] != (spike && high && player->keeps_spikes);
    *out = (step_t){.kind = STEP_WAIT, .delay_ns = advance(player, edge->time_ns), .value = level};
    if (level != player->driven[line]) {
        out->kind = line == LINE_SDA ? STEP_SDA : STEP_SCL;
        player->driven[line] = level;
    }
    if (edge->value & (EDGE_ACK | EDGE_NACK)) {
        *++out = (step_t){.kind = STEP_CAPTURED_ACK, .value = (edge->value & EDGE_ACK) != 0};
    }
    return out + 1;
}

static step_t *add_edges(player_t *player, step_t *out, error_info_t *error) {
    const spool_item_t *edge = &player->reader.item;
    if (player->waiting) {
        player->waiting = false;
        snprintf(player->note_text, sizeof player->note_text, "the transfer captured at %.6f s",
                 (double)edge->time_ns / 1e9);
        out = add_edge(player, add_note(player, out, edge->line, player->note_text), edge);
    }
    while (out < player->steps + BATCH - STEPS_AN_EDGE) {
        if (!spool_next(&player->reader, error)) {
            player->stage = STAGE_DONE;
            *out =
                (step_t){.kind = STEP_WAIT,
                         .delay_ns = advance(player, player->facts.last_ns) + player->run_out_ns};
            return out + 1;
        }
        if (edge->value & EDGE_START) {
            player->waiting = true;
            *out = (step_t){.kind = STEP_WAIT, .delay_ns = advance(player, edge->time_ns)};
            return out + 1;
        }
        out = add_edge(player, out, edge);
    }
    return out;
}

static size_t next(stimulus_t *self, const step_t **steps, error_info_t *error) {
    player_t *player = (player_t *)self;
    step_t *out = player->steps;
    if (player->stage == STAGE_SETUP) {
        size_t count = player->setup != NULL ? next_of_setup(player, steps, error) : 0;
        if (count > 0 || error->status != STATUS_PASS) {
            return count;
        }
        player->stage = STAGE_EDGES;
        out = add_note(player, out, 0, "");
    }
    if (player->stage == STAGE_EDGES) {
        out = add_edges(player, out, error);
    }
    *steps = player->steps;
    return error->status == STATUS_PASS ? (size_t)(out - player->steps) : 0;
}

static void drop_setup(player_t *player) {
    if (player->setup != NULL) {
        player->setup->close(player->setup);
        player->setup = NULL;
    }
}

static void close_player(stimulus_t *self) {
    player_t *player = (player_t *)self;
    drop_setup(player);
    decoded_close(player->decoded);
    free(player);
}

/* The set-up vector is opened first. It may change the devices, and with them the addresses whose
 * ACKs are taken out. */
static bool open_setup(player_t *player, const stimulus_context_t *context, error_info_t *error) {
    const char *path = context->capture.setup;
    player->setup_input = (stimulus_input_t){.path = path, .name = path};
    player->setup = vector_open(&player->setup_input, context, error);
    if (player->setup != NULL) {
        player->stimulus.facts = player->setup->facts;
    }
    return player->setup != NULL;
}

static void state_beginning(player_t *player) {
    capture_facts_t *facts = &player->facts;
    if (player->setup != NULL || !player->decoded->addressed) {
        return;
    }
    facts->assumption =
        "replayed from power-on. If the chip was running before, its RAM, drive mode, bias, "
        "enable, banks, blinking, data pointer and subaddress counter are unknown until the "
        "capture sets them; --setup FILE.vec gives them";
    if (player->decoded->begins_late) {
        capture_warn(facts, "capture-power-on",
                     "the capture seems to begin after power-on, but is %s", facts->assumption);
        facts->assumption = NULL;
    }
}

static void prepare(player_t *player, const stimulus_context_t *context) {
    const decoded_capture_t *decoded = player->decoded;
    stimulus_facts_t *facts = &player->stimulus.facts;
    bool verbatim = context->capture.verbatim;
    /* If the capture never addresses the board, the set-up vector is dropped. Its transfers would
     * hide that the capture tests nothing. */
    if (!decoded->addressed && facts->skipped == NULL) {
        drop_setup(player);
    }
    if (decoded->addressed && !verbatim) {
        uint32_t lcd_clock_hz = facts->board.internal_clock
                                    ? facts->board.part->internal_clock[facts->board.ff].min_hz
                                    : context->lcd_clock_hz;
        player->run_out_ns = RUN_OUT_CLOCKS * NS_PER_S / lcd_clock_hz;
    }
    lcd_rule_set_t filter = LCD_RULE_BIT(LCD_RULE_BUS_FILTER);
    player->keeps_spikes = verbatim || (context->analogue && !(context->omitted_stresses & filter));
    player->facts = decoded->facts;
    if (decoded->has_spikes && !verbatim && !context->analogue) {
        capture_warn(&player->facts, "capture-spike",
                     "spikes are left out, since the design has no system clock to filter them; "
                     "--analogue plays them");
    }
    state_beginning(player);
    for (line_t line = 0; line < LINE_COUNT; line++) {
        player->levels[line] = player->driven[line] = true;
    }
    player->now_ns = decoded->facts.first_ns;
    spool_rewind(&player->reader, &decoded->edges);
    facts->stresses |= decoded->has_spikes && player->keeps_spikes ? filter : 0;
    facts->duration_ns += decoded->total_ns + player->run_out_ns;
    facts->capture = &player->facts;
}

stimulus_t *capture_open(const stimulus_input_t *input, const stimulus_context_t *context,
                         error_info_t *error) {
    player_t *player = memory_new(1, sizeof *player);
    stimulus_t *stimulus = &player->stimulus;
    *stimulus = (stimulus_t){.facts.board = context->board, .next = next, .close = close_player};
    if (context->capture.setup == NULL || open_setup(player, context, error)) {
        player->decoded = decoded_open(input, &stimulus->facts.board, &context->capture, error);
    }
    if (player->decoded == NULL) {
        close_player(stimulus);
        return NULL;
    }
    prepare(player, context);
    return stimulus;
}
