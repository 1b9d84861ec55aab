#include "harness/verdict/fit.h"

#include "harness/base/memory.h"

/* These shape the backplanes, and no option of theirs includes another: they are tried together. */
static const lcd_choice_t shapes[] = {LCD_CHOICE_POLARITY, LCD_CHOICE_INVERSION,
                                      LCD_CHOICE_CLOCK_EDGE, LCD_CHOICE_BLANK};
enum { SHAPE_COUNT = 1 << COUNT_OF(shapes) };

/* The last option of each of these includes the others. They are narrowed in this order. */
static const lcd_choice_t ranges[] = {
    LCD_CHOICE_LATCH,           LCD_CHOICE_FRAME_PHASE,   LCD_CHOICE_MODE_CHANGE,
    LCD_CHOICE_BLINK_PHASE,     LCD_CHOICE_SYNC_WIDTH,    LCD_CHOICE_STRADDLE,
    LCD_CHOICE_SUBADDRESS_WRAP, LCD_CHOICE_POINTER_RANGE, LCD_CHOICE_UNDEFINED_COMMAND,
    LCD_CHOICE_ABORTED_BYTE};

typedef struct {
    lcd_choices_t choices;
    violation_counts_t violations;
} candidate_t;

static candidate_t widest(uint32_t shape) {
    candidate_t candidate = {0};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        candidate.choices.option[shapes[i]] = shape >> i & 1;
    }
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        candidate.choices.option[ranges[i]] = lcd_option_count(ranges[i]) - 1;
    }
    return candidate;
}

static bool is_open_to(const candidate_t *candidate, const lcd_part_t *part) {
    bool open = true;
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        open &= candidate->choices.option[shapes[i]] == LCD_REFERENCE ||
                lcd_choice_applies(shapes[i], part);
    }
    return open;
}

/* The counts are exact only while they stay within `limit`. */
static candidate_t vary(const recording_t *recording, const candidate_t *base, lcd_choice_t choice,
                        uint8_t option, violation_counts_t limit) {
    candidate_t candidate = *base;
    candidate.choices.option[choice] = option;
    candidate.violations = recording_judge(recording, &candidate.choices, limit);
    return candidate;
}

static violation_counts_t on_backplanes(uint32_t limit) {
    return (violation_counts_t){.backplanes = limit, .sync = UINT32_MAX, .others = UINT32_MAX};
}

/* Takes the first of the options that explain the ACKs and the RAM best. A wrong ACK makes the
 * model forget RAM, which then excuses faulty segments. So an option that explains every ACK wins,
 * whatever the segments say. */
static void choose_storage(const recording_t *recording, candidate_t *best, lcd_choice_t choice) {
    uint8_t count = lcd_choice_applies(choice, recording->part) ? lcd_option_count(choice) : 0;
    for (uint8_t option = 1; option < count && best->violations.others > 0; option++) {
        candidate_t other =
            vary(recording, best, choice, option, on_backplanes(best->violations.backplanes));
        bool acks_decide = (other.violations.acks == 0) != (best->violations.acks == 0);
        if (acks_decide ? other.violations.acks == 0
                        : other.violations.others < best->violations.others) {
            *best = other;
        }
    }
}

/* A design without SYNC fits every position about equally badly, and keeps the reference. */
static void choose_exclusive(const recording_t *recording, candidate_t *best) {
    choose_storage(recording, best, LCD_CHOICE_BANK_IN_MULTIPLEX);
    choose_storage(recording, best, LCD_CHOICE_OVERFLOW);
    /* The last positions go with half-frame inversion, which a part's figures may rule out. */
    uint8_t count = lcd_choice_applies(LCD_CHOICE_INVERSION, recording->part)
                        ? lcd_option_count(LCD_CHOICE_SYNC_POSITION)
                        : LCD_SYNC_FIRST_SELECTION;
    for (uint8_t option = 1; option < count && best->violations.sync > 0; option++) {
        candidate_t other = vary(recording, best, LCD_CHOICE_SYNC_POSITION, option,
                                 on_backplanes(best->violations.backplanes));
        if (2 * other.violations.sync < best->violations.sync) {
            *best = other;
        }
    }
}

static bool starts_from_reset(const recording_t *recording) {
    return recording->part->power_on_reset && !recording->was_running;
}

static void narrow(const recording_t *recording, candidate_t *best, lcd_choice_t choice) {
    /* Nothing starts from a reset that is not there, and blinking only if the frame does. */
    uint8_t first = choice == LCD_CHOICE_FRAME_PHASE
                        ? !starts_from_reset(recording)
                        : choice == LCD_CHOICE_BLINK_PHASE &&
                              best->choices.option[LCD_CHOICE_FRAME_PHASE] != LCD_FRAME_FROM_RESET;
    for (uint8_t option = first; option < best->choices.option[choice]; option++) {
        /* Whether the frame runs on shows on the pins; a missing SYNC must not argue that it stops.
         */
        bool runs_on = choice == LCD_CHOICE_FRAME_PHASE && option == LCD_FRAME_RESTARTS_ON_MODE;
        violation_counts_t tolerated = best->violations;
        tolerated.sync = runs_on ? UINT32_MAX : tolerated.sync;
        candidate_t other = vary(recording, best, choice, option, tolerated);
        if (violations_within(other.violations, tolerated)) {
            *best = other;
        }
    }
}

/* Lower is better. With half-frame inversion the backplanes fit either polarity, and only SYNC, the
 * latch or the start of the first frame can tell where a frame begins. */
static uint64_t rank(const candidate_t *candidate) {
    const uint8_t *option = candidate->choices.option;
    return ((uint64_t)candidate->violations.others << 32) +
           4 * (uint64_t)candidate->violations.sync +
           2 * (uint64_t)(option[LCD_CHOICE_LATCH] == LCD_LATCH_VARIES) +
           (option[LCD_CHOICE_FRAME_PHASE] != LCD_FRAME_FROM_RESET);
}

learned_t fit_choices(const recording_t *recording, bool sync_waived) {
    candidate_t candidates[SHAPE_COUNT];
    uint32_t fewest = UINT32_MAX;
    for (uint32_t shape = 0; shape < SHAPE_COUNT; shape++) {
        candidate_t *candidate = &candidates[shape];
        *candidate = widest(shape);
        candidate->violations =
            is_open_to(candidate, recording->part)
                ? recording_judge(recording, &candidate->choices, on_backplanes(fewest))
                : (violation_counts_t){.backplanes = UINT32_MAX};
        fewest =
            candidate->violations.backplanes < fewest ? candidate->violations.backplanes : fewest;
    }
    const candidate_t *best = NULL;
    for (candidate_t *candidate = candidates; candidate < candidates + SHAPE_COUNT; candidate++) {
        if (candidate->violations.backplanes != fewest ||
            (best != NULL && rank(best) == !starts_from_reset(recording))) {
            continue;
        }
        choose_exclusive(recording, candidate);
        for (size_t i = 0; i < COUNT_OF(ranges); i++) {
            narrow(recording, candidate, ranges[i]);
        }
        best = best == NULL || rank(candidate) < rank(best) ? candidate : best;
    }
    best = best != NULL ? best : candidates;
    violation_counts_t tolerated = {.sync = sync_waived ? UINT32_MAX : 0};
    return (learned_t){best->choices, violations_within(best->violations, tolerated)};
}
