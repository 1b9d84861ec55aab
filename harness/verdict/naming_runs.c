/* The second step of naming: which vectors failed, and which passed. */
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/verdict/naming.h"

/* What a RAM bit or a pin is called when the evidence points to nothing more definite. Nearly every
 * failure there suspects one of these, which therefore says little. */
static const lcd_rule_set_t plain_rules = RULE(RAM_FILL) | RULE(LCD_SEGMENT) | RULE(LCD_BACKPLANE);

/* A vector for one of these may pass by luck, from a state that happens to be the right one. */
static const lcd_rule_set_t reset_rules = RULE(RESET_STATE) | RULE(RESET_NONE);

/* These are suspects of nearly every wrong frame, whether or not its run has any use for them. */
static const lcd_rule_set_t timing_rules =
    RULE(CLOCK_SOURCE) | RULE(SYNC_ASSERT) | RULE(SYNC_FOLLOW);

/* The failures of a job that have suspects, and what its other runs say of each rule. */
typedef struct {
    failure_t **failures;
    lcd_rule_set_t *suspects;
    lcd_rule_t *causes;
    size_t count;
    lcd_rule_set_t tested; /* some vector for the rule has passed */
    lcd_rule_set_t caught; /* some vector for the rule has failed in a way that it would explain */
} spectrum_t;

/* How well the rule explains the failures that have this first guess. The sum is halved for a rule
 * whose own vectors found nothing. A topic counts only beside vectors that passed. */
static uint64_t score(const spectrum_t *spectrum, lcd_rule_t guess, lcd_rule_t rule) {
    enum { AS_PLAIN_SUSPECT = 5, AS_SUSPECT = 6, AS_FIRST_GUESS = 6, AS_TOPIC = 8 };
    lcd_rule_set_t bit = LCD_RULE_BIT(rule);
    uint64_t sum = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const failure_t *failure = spectrum->failures[i];
        if (failure->first_guess == guess && (spectrum->suspects[i] & bit)) {
            sum += plain_rules & bit ? AS_PLAIN_SUSPECT : AS_SUSPECT;
            sum += rule == guess ? AS_FIRST_GUESS : 0;
            sum += failure->topic == rule && spectrum->tested != 0 ? AS_TOPIC : 0;
        }
    }
    return spectrum->tested & ~spectrum->caught & ~reset_rules & bit ? sum : 2 * sum;
}

static void choose_causes(const spectrum_t *spectrum) {
    for (lcd_rule_t guess = 0; guess < LCD_RULE_COUNT; guess++) {
        lcd_rule_t best = guess;
        for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
            best = score(spectrum, guess, rule) > score(spectrum, guess, best) ? rule : best;
        }
        for (size_t i = 0; i < spectrum->count; i++) {
            if (spectrum->failures[i]->first_guess == guess) {
                spectrum->causes[i] = spectrum->suspects[i] & LCD_RULE_BIT(best) ? best : guess;
            }
        }
    }
}

/* The cause that most failures suspect. It must be the commonest, or else be well founded: the
 * evidence alone named it, in a vector of its own, or with no other suspect, or against a commonest
 * that is plain. A plain rule must also have been named a third as often as the commonest, and
 * loses a tie. Otherwise a tie goes to the earlier rule, since the rules follow a byte's way
 * through the chip. */
static lcd_rule_t find_main_cause(const spectrum_t *spectrum) {
    size_t named[LCD_RULE_COUNT] = {0};
    size_t suspected[LCD_RULE_COUNT] = {0};
    lcd_rule_set_t guessed = 0;
    lcd_rule_set_t founded = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const failure_t *failure = spectrum->failures[i];
        lcd_rule_t cause = spectrum->causes[i];
        named[cause]++;
        guessed |= failure->first_guess == cause ? LCD_RULE_BIT(cause) : 0;
        if (failure->first_guess == cause &&
            (failure->topic == cause || failure->suspects == LCD_RULE_BIT(cause))) {
            founded |= LCD_RULE_BIT(cause);
        }
        for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
            suspected[rule] += spectrum->suspects[i] >> rule & 1;
        }
    }
    lcd_rule_t commonest = spectrum->causes[0];
    for (size_t i = 0; i < spectrum->count; i++) {
        commonest = named[spectrum->causes[i]] > named[commonest] ? spectrum->causes[i] : commonest;
    }
    founded |= plain_rules & LCD_RULE_BIT(commonest) ? guessed & ~plain_rules : 0;
    lcd_rule_t main = commonest;
    size_t best = 0;
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        bool plain = plain_rules & LCD_RULE_BIT(rule);
        bool well_founded =
            (founded & LCD_RULE_BIT(rule)) && (!plain || 3 * named[rule] >= named[commonest]);
        size_t merit = 4 * suspected[rule] + (plain ? 0 : 2) + well_founded;
        if ((well_founded || rule == commonest) && merit > best) {
            main = rule;
            best = merit;
        }
    }
    return main;
}

/* One bug shows in several ways, so the main cause takes over the failures that suspect it. If it
 * is waived, it leaves alone any cause that its own vectors have confirmed. */
static void gather_under_main_cause(const spectrum_t *spectrum, lcd_rule_set_t waived) {
    lcd_rule_t main = find_main_cause(spectrum);
    lcd_rule_set_t spared = waived;
    for (size_t i = 0; (waived & LCD_RULE_BIT(main)) && i < spectrum->count; i++) {
        lcd_rule_t cause = spectrum->causes[i];
        spared |= spectrum->failures[i]->topic == cause ? LCD_RULE_BIT(cause) : 0;
    }
    for (size_t i = 0; i < spectrum->count; i++) {
        if ((spectrum->suspects[i] & LCD_RULE_BIT(main)) &&
            (spared & LCD_RULE_BIT(spectrum->causes[i])) == 0) {
            spectrum->causes[i] = main;
        }
    }
}

/* The mismatch of a stored run is a copy of one of its failures. */
static failure_t *listed_mismatch(run_result_t *run) {
    for (size_t i = 0; run->mismatch != NULL && i < run->failures.count; i++) {
        const failure_t *failure = run->failures.items[i];
        if (failure->time_ns == run->mismatch->time_ns &&
            failure->first_guess == run->mismatch->first_guess) {
            return run->failures.items[i] = run->mismatch;
        }
    }
    return run->mismatch;
}

/* A waiver of a timing rule must not hide a wrong frame in a run that is not about that rule. */
static lcd_rule_set_t suspects_in(const run_result_t *run, const failure_t *failure,
                                  lcd_rule_set_t waived) {
    lcd_rule_set_t concerned = run->topics | LCD_RULE_BIT(failure->first_guess);
    return failure->suspects & ~(waived & timing_rules & ~concerned);
}

void naming_from_runs(run_result_t *const *runs, size_t count, const lcd_part_t *part,
                      lcd_rule_set_t waived, bool whole) {
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        most += runs[i]->failures.count;
    }
    spectrum_t spectrum = {.failures = memory_new(most, sizeof(failure_t *)),
                           .suspects = memory_new(most, sizeof(lcd_rule_set_t)),
                           .causes = memory_new(most, sizeof(lcd_rule_t))};
    run_result_t **owners = memory_new(most, sizeof(run_result_t *));
    for (size_t i = 0; i < count; i++) {
        const failure_t *mismatch = listed_mismatch(runs[i]);
        spectrum.tested |=
            runs[i]->verdict == RUN_PASS && runs[i]->failures.count == 0 ? runs[i]->topics : 0;
        for (size_t j = 0; runs[i]->topics != 0 && j < runs[i]->failures.count; j++) {
            failure_t *failure = runs[i]->failures.items[j];
            if (failure->first_guess != LCD_RULE_NONE && (failure == mismatch || failure->waived)) {
                spectrum.caught |= failure->suspects & LCD_RULE_BIT(failure->topic);
                owners[spectrum.count] = runs[i];
                spectrum.suspects[spectrum.count] = suspects_in(runs[i], failure, waived);
                spectrum.failures[spectrum.count++] = failure;
            }
        }
    }
    if (spectrum.count > 0) {
        choose_causes(&spectrum);
        gather_under_main_cause(&spectrum, waived);
    }
    for (size_t i = 0; i < spectrum.count; i++) {
        failure_t *failure = spectrum.failures[i];
        bool waives = waived & LCD_RULE_BIT(spectrum.causes[i]);
        failure->covered = waives && !failure->waived;
        if (failure->covered || (failure->waived && !waives && !whole)) {
            continue;
        }
        naming_rename(failure, part, spectrum.causes[i]);
        failure->waived = waives;
        if (!waives && owners[i]->verdict == RUN_PASS) {
            owners[i]->verdict = RUN_FAIL;
            owners[i]->mismatch = failure;
        }
    }
    free(owners);
    free(spectrum.causes);
    free(spectrum.suspects);
    free(spectrum.failures);
}
