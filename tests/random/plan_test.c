/* The generator, the steering and the shrinker, without a simulator. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "harness/capture/input.h"
#include "harness/random/predictor.h"
#include "harness/random/shrink.h"
#include "harness/random/steer.h"

static random_scope_t scope_of(lcd_part_id_t part, bool exact, const char *devices) {
    random_scope_t scope = {.context = {.board = board_default(lcd_part(part)),
                                        .exact = exact,
                                        .system_hz = 12000000,
                                        .lcd_clock_hz = lcd_part(part)->external_clock.max_hz,
                                        .ram_visible = true,
                                        .analogue = true},
                            .board_given = devices != NULL};
    error_info_t error = {0};
    cr_assert(devices == NULL || board_parse_devices(&scope.context.board, devices, &error));
    if (!exact) {
        scope.context.choices = lcd_choices_held(&scope.context.choices);
    }
    return scope;
}

/* Checks that the vector reader takes it. */
static stimulus_facts_t facts_of(const random_scope_t *scope, recipe_t recipe) {
    sequence_t sequence;
    generate_sequence(&sequence, scope, recipe);
    char *text = sequence_text(&sequence, "a heading\nof two lines");
    stimulus_input_t input = {"a.vec", "a.vec", text};
    error_info_t error = {0};
    stimulus_t *stimulus = stimulus_open(&input, &scope->context, &error);
    cr_assert_not_null(stimulus, "%s in:\n%s", error.message, text);
    stimulus_facts_t facts = stimulus->facts;
    stimulus->close(stimulus);
    free(text);
    return facts;
}

static void assert_round_hits_every_bin(random_scope_t scope) {
    steering_t steering;
    steer_begin(&steering, &scope, 1, 1);
    uint64_t duration_ns = 0;
    for (uint32_t i = 0; i < STEER_ROUND; i++) {
        duration_ns += facts_of(&scope, steer_next(&steering).recipe).duration_ns;
    }
    for (bin_t bin = 0; bin < BIN_COUNT; bin++) {
        cr_expect(!bin_set_has(&steering.reachable, bin) || steering.hits[bin] > 0,
                  "coverpoint %u, bin %u", bin / BINS_PER_COVERPOINT, bin % BINS_PER_COVERPOINT);
    }
    cr_assert_lt(duration_ns / STEER_ROUND, 45000000);
}

Test(steering, hits_every_bin_of_the_reference) {
    assert_round_hits_every_bin(scope_of(LCD_PCA85133, true, NULL));
}

Test(steering, hits_every_bin_of_a_part_without_a_reset) {
    assert_round_hits_every_bin(scope_of(LCD_PCA85262, false, "1:3"));
}

Test(steering, hits_every_bin_by_the_pins_alone) {
    random_scope_t scope = scope_of(LCD_PCA85162, false, NULL);
    scope.context.ram_visible = false;
    scope.context.choices.option[LCD_CHOICE_BANK_IN_MULTIPLEX] = LCD_BANK_IGNORED;
    assert_round_hits_every_bin(scope);
}

/* Blinking apart, which is rationed. */
static bool add_and_check_complete(bin_set_t *seen, const bin_set_t *bins, const bin_set_t *all) {
    bool complete = true;
    for (size_t i = 0; i < COVERPOINT_COUNT; i++) {
        seen->bits[i] |= bins->bits[i];
        complete &= (all->bits[i] & ~seen->bits[i]) == 0 ||
                    (i >= AT_BLINK_RATE_FIRST && i <= AT_BLINK_ALTERNATE);
    }
    return complete;
}

static uint32_t sequences_to_complete(uint32_t seed, bool steered) {
    random_scope_t scope = scope_of(LCD_PCF85162, true, NULL);
    steering_t steering;
    steer_begin(&steering, &scope, seed, 1);
    bin_set_t seen = {{0}};
    for (uint32_t count = 1;; count++) {
        sequence_t sequence;
        recipe_t any = {.seed = (uint64_t)count << 32 | seed};
        predicted_bins_t predicted =
            steered ? steer_next(&steering).predicted : generate_sequence(&sequence, &scope, any);
        if (add_and_check_complete(&seen, &predicted.bins, &steering.reachable)) {
            return count;
        }
    }
}

Test(steering, beats_chance, .timeout = 120) {
    uint32_t steered = 0;
    uint32_t unsteered = 0;
    for (uint32_t seed = 1; seed <= 10; seed++) {
        steered += sequences_to_complete(seed, true);
        unsteered += sequences_to_complete(seed, false);
    }
    cr_assert_lt(2 * steered, unsteered, "%u against %u", steered, unsteered);
}

Test(steering, finds_a_later_sequence_alone) {
    random_scope_t scope = scope_of(LCD_PCF85162, true, NULL);
    steering_t from_start;
    steering_t alone;
    steer_begin(&from_start, &scope, 9, STEER_ROUND + 1);
    for (uint32_t i = 1; i < 20; i++) {
        steer_next(&from_start);
    }
    steer_begin(&alone, &scope, 9, STEER_ROUND + 20);
    cr_assert_eq(steer_next(&from_start).recipe.seed, steer_next(&alone).recipe.seed);
}

Test(generator, keeps_to_what_the_design_and_the_board_have) {
    random_scope_t scope = scope_of(LCD_PCF85162, false, "0:0,0:1,0:2,0:3,1:0,1:1,1:2,1:7");
    scope.context.analogue = false;
    for (uint64_t seed = 0; seed < 300; seed++) {
        stimulus_facts_t facts = facts_of(&scope, (recipe_t){.seed = seed << 32});
        cr_assert_not(facts.stresses & LCD_RULE_BIT(LCD_RULE_BUS_FILTER));
        cr_assert_not(facts.board.internal_clock);
        cr_assert_eq(facts.board.device_count, 8);
    }
}

static item_t write_of(const word_t *words, uint32_t count) {
    item_t item = {.transfer = {.address = 0x38, .word_count = count}};
    memcpy(item.transfer.words, words, count * sizeof *words);
    return item;
}

Test(framing, follows_the_data_sheets) {
    const word_t words[] = {{0xc8, false}, {0x00, false}, {0xff, true}, {0x01, true}};
    transfer_t transfer = write_of(words, 4).transfer;
    uint8_t bytes[TRANSFER_MAX_BYTES];
    cr_assert_eq(transfer_bytes(&transfer, lcd_part(LCD_PCF85162), bytes), 5);
    cr_assert_arr_eq(bytes, "\x70\xc8\x00\xff\x01", 5);
    cr_assert_eq(transfer_bytes(&transfer, lcd_part(LCD_PCA85133), bytes), 8);
    cr_assert_arr_eq(bytes, "\x70\x80\xc8\x80\x00\x40\xff\x01", 8);
}

Test(predictor, counts_hidden_ram_only_once_it_has_been_shown) {
    random_scope_t scope = scope_of(LCD_PCF85162, false, "0:0");
    scope.context.ram_visible = false;
    const word_t words[] = {{0xc9, false}, {0xfa, false}, {0x18, false}, {0x5a, true}};
    const word_t show_bank_1 = {0xfb, false};
    const item_t items[] = {write_of(words, 4),
                            {.kind = ITEM_WAIT_CLOCKS, .amount = 100},
                            write_of(&show_bank_1, 1),
                            {.kind = ITEM_WAIT_CLOCKS, .amount = 50},
                            {.kind = ITEM_WAIT_CLOCKS, .amount = 24}};
    predictor_t predictor;
    predictor_begin(&predictor, &scope.context, &scope.context.board);
    for (size_t i = 0; i < 5; i++) {
        predictor_item(&predictor, &items[i]);
        cr_assert_eq(bin_set_has(&predictor.hit, bin_of(AT_LAST_COLUMN, LCD_STATIC, LCD_BIT_1)),
                     i == 4, "after item %zu", i);
    }
}

/* A bug that needs a bank-select and, in a later transfer, a read. */
static shrink_answer_t has_bank_then_read(void *context, const sequence_t *sequence) {
    (void)context;
    bool bank = false;
    for (const item_t *item = sequence->items; item < sequence->items + sequence->count; item++) {
        const transfer_t *transfer = &item->transfer;
        if (transfer->kind == TRANSFER_READ && bank) {
            return SHRINK_FAILS;
        }
        for (uint32_t i = 0; transfer->kind == TRANSFER_WRITE && i < transfer->word_count; i++) {
            bank |= !transfer->words[i].is_data && transfer->words[i].value == 0xfb;
        }
    }
    return SHRINK_DIFFERS;
}

Test(shrinker, leaves_only_what_the_failure_needs) {
    random_scope_t scope = scope_of(LCD_PCF85162, true, NULL);
    uint32_t shrunk = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        sequence_t sequence;
        generate_sequence(&sequence, &scope, (recipe_t){.seed = seed << 32});
        if (has_bank_then_read(NULL, &sequence) == SHRINK_FAILS) {
            shrink_sequence(&sequence, has_bank_then_read, NULL);
            char *text = sequence_text(&sequence, "");
            cr_assert(sequence.count == 2 && strncmp(text, "devices 0:0\n", 12) == 0 &&
                          strstr(text, " 7b\nread 3") != NULL && strstr(text, "bus") == NULL &&
                          sequence.items[0].transfer.word_count == 1,
                      "%s", text);
            free(text);
            shrunk++;
        }
    }
    cr_assert_geq(shrunk, 5);
}
