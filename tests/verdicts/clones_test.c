/* Legal designs pass with no waiver, and the choices learned are those that they were given. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>

#include "harness/base/memory.h"
#include "tests/verdicts/designs.h"

typedef struct {
    design_t design;
    uint32_t mutant;
    const char *choices; /* "choice=option ", for those that set the variant apart */
} variant_t;

static const char *const COMMON_CHOICES[] = {
    [DESIGN_BUGGY] = "inversion=line polarity=low-first clock-edge=rising frame-phase=from-reset "
                     "latch=phase mode-change=next-edge blank=off-waveform blink-phase=from-reset "
                     "sync-position=last-slot sync-width=one-clock straddle=next-device "
                     "subaddress-wrap=wraps pointer-range=dropped undefined-command=ignored "
                     "aborted-byte=dropped bank-in-multiplex=stored overflow=next-byte ",
    [DESIGN_BLOCKRAM] = "inversion=half-frame polarity=low-first clock-edge=rising "
                        "mode-change=mixture blank=one-level blink-phase=any-phase "
                        "sync-width=up-to-slot straddle=unknown subaddress-wrap=unknown "
                        "pointer-range=unknown undefined-command=unknown aborted-byte=unknown "
                        "bank-in-multiplex=ignored overflow=at-40 ",
    [DESIGN_CLOCKLESS] = "inversion=line polarity=high-first clock-edge=falling "
                         "frame-phase=any-start mode-change=mixture blank=off-waveform "
                         "blink-phase=any-phase sync-width=up-to-slot straddle=unknown "
                         "subaddress-wrap=unknown pointer-range=unknown undefined-command=unknown "
                         "aborted-byte=unknown bank-in-multiplex=stored overflow=at-once ",
    [DESIGN_VHDL] = "inversion=line polarity=low-first frame-phase=any-start mode-change=mixture "
                    "blank=one-level blink-phase=any-phase sync-width=up-to-slot straddle=unknown "
                    "subaddress-wrap=unknown pointer-range=unknown undefined-command=unknown "
                    "aborted-byte=unknown bank-in-multiplex=ignored ",
};

static const variant_t VARIANTS[] = {
    {DESIGN_BUGGY, 0, ""},
    {DESIGN_BLOCKRAM, 0,
     "frame-phase=restarts-on-enable latch=phase sync-position=second-selection "},
    {DESIGN_BLOCKRAM, 1, "frame-phase=restarts-on-mode latch=frame sync-position=first-selection "},
    {DESIGN_BLOCKRAM, 2, "frame-phase=from-reset latch=phase sync-position=both-selections "},
    {DESIGN_BLOCKRAM, 3,
     "frame-phase=restarts-on-enable latch=frame sync-position=second-selection "},
    {DESIGN_CLOCKLESS, 0, "latch=at-once sync-position=clock-23.5 "},
    {DESIGN_CLOCKLESS, 1, "latch=clock sync-position=clock-23 "},
    {DESIGN_CLOCKLESS, 2, "latch=at-once sync-position=clock-22.5 "},
    {DESIGN_CLOCKLESS, 3, "latch=clock sync-position=clock-22 "},
    {DESIGN_CLOCKLESS, 4, "latch=at-once sync-position=clock-21.5 "},
    {DESIGN_CLOCKLESS, 5, "latch=clock sync-position=clock-21 "},
    {DESIGN_VHDL, 0, "clock-edge=rising latch=frame sync-position=last-slot overflow=next-byte "},
    {DESIGN_VHDL, 1, "clock-edge=falling latch=slot sync-position=clock-22 overflow=at-once "},
    {DESIGN_VHDL, 2, "clock-edge=rising latch=phase sync-position=last-slot overflow=next-byte "},
};

static const char *const PARTS[] = {"PCF85162", "PCA85133", "PCA85262", "PCA85162", "PCF8576D"};

/* Variants differ mostly at the LCD pins and SYNC, so `make test` keeps the later ones to those. */
static const char *share_of_suite(uint32_t mutant) {
    if (exhaustive()) {
        return "";
    }
    return mutant == 0 ? "--quick --fast-clk"
                       : "--fast-clk vectors/lcd/live-changes.vec vectors/sync/follow.vec";
}

static verdict_t assert_passes(design_t design, const char *part, uint32_t mutant,
                               const char *options) {
    const char *all = scratch_keep(memory_format("%s %s", options, share_of_suite(mutant)));
    verdict_t verdict = JUDGE(design, part, mutant, all);
    cr_assert_eq(verdict.outcome.status, 0, "variant %u as %s, with %s:\n%s", mutant, part, all,
                 verdict.outcome.out);
    cr_assert_eq(json_array_size(json_at(verdict.report, "waivers")), 0);
    cr_assert_str_eq(verdict_rule_status(verdict, "lcd.segment"), "passed");
    return verdict;
}

/* What a part changes in the choices that a clone was given. */
static const char *choices_of_part(const char *part, design_t design) {
    if (strcmp(part, "PCA85262") == 0) {
        /* With no power-on reset, the frame and the blink divider have no origin. */
        return "frame-phase=any-start blink-phase=any-phase ";
    }
    /* As this part the clone inverts by line, and so selects its last backplane only once. */
    bool by_line = design == DESIGN_BLOCKRAM && strcmp(part, "PCF8576D") == 0;
    return by_line ? "sync-position=last-slot " : "";
}

static void assert_learned(verdict_t verdict, const variant_t *variant) {
    const char *designed = scratch_keep(
        memory_format("%s%s%s", COMMON_CHOICES[variant->design], variant->choices,
                      choices_of_part(json_text_at(verdict.report, "part"), variant->design)));
    json_t *choices = json_at(verdict.report, "choices");
    cr_assert_gt(json_object_size(choices), 0);
    const char *choice = NULL;
    json_t *option = NULL;
    json_object_foreach(choices, choice, option) {
        const char *learned =
            scratch_keep(memory_format("%s=%s ", choice, json_string_value(option)));
        cr_expect_not_null(strstr(designed, learned), "%s, variant %u, as %s: learned %s",
                           json_text_at(verdict.report, "design/top"), variant->mutant,
                           json_text_at(verdict.report, "part"), learned);
    }
}

typedef struct {
    size_t variant;
    size_t part;
} pairing_t;

/* Each part costs a build, so `make test` takes a second one only for two designs, and a third
 * only for the design whose bugs need that build anyway. */
ParameterizedTestParameters(clones, pass_and_are_learned) {
    static pairing_t pairings[COUNT_OF(VARIANTS) * COUNT_OF(PARTS)];
    size_t count = 0;
    for (size_t part = 0; part < COUNT_OF(PARTS); part++) {
        for (size_t variant = 0; variant < COUNT_OF(VARIANTS); variant++) {
            bool is_buggy_pcf8576d = part == 4 && VARIANTS[variant].design == DESIGN_BUGGY;
            bool sampled = VARIANTS[variant].mutant == 0 && (part == 1 || is_buggy_pcf8576d) &&
                           VARIANTS[variant].design <= DESIGN_BLOCKRAM;
            if (exhaustive() || part == 0 || sampled) {
                pairings[count++] = (pairing_t){variant, part};
            }
        }
    }
    return cr_make_param_array(pairing_t, pairings, count);
}

ParameterizedTest(pairing_t *pairing, clones, pass_and_are_learned) {
    const variant_t *variant = &VARIANTS[pairing->variant];
    bool named = variant->design == DESIGN_BLOCKRAM;
    verdict_t verdict = assert_passes(variant->design, PARTS[pairing->part], variant->mutant,
                                      named ? "--ram-memory core.memory" : "");
    cr_assert_str_eq(json_text_at(verdict.report, "design/ram"), named ? "memory" : "port");
    assert_learned(verdict, variant);
}

Test(clones, the_block_ram_passes_by_its_pins_alone) {
    enum { LEGAL_VARIANTS = 4 };
    for (uint32_t part = 0; part < (exhaustive() ? COUNT_OF(PARTS) : 1); part++) {
        verdict_t verdict = assert_passes(DESIGN_BLOCKRAM, PARTS[part], part % LEGAL_VARIANTS, "");
        cr_assert_str_eq(json_text_at(verdict.report, "design/ram"), "pins");
    }
}

/* The other parts' data sheets leave the order of the phases open. */
Test(clones, with_another_phase_order_are_no_pcf8576d) {
    if (!exhaustive()) {
        cr_skip_test("two more builds");
    }
    const trial_t trials[] = {{DESIGN_BLOCKRAM, "PCF8576D", 4, "vectors/lcd/drive-modes.vec"},
                              {DESIGN_CLOCKLESS, "PCF8576D", 16, "vectors/lcd/drive-modes.vec"}};
    for (size_t index = 0; index < COUNT_OF(trials); index++) {
        verdict_t verdict = judge(trials[index]);
        ASSERT_STATUS(verdict.outcome, 1);
        cr_assert_str_eq(verdict_cause(verdict), "lcd.backplane");
    }
}

static void assert_analogue_passes(const char *options) {
    verdict_t verdict = assert_passes(DESIGN_CLOCKLESS, PARTS[0], 0, options);
    cr_assert_str_eq(verdict_rule_status(verdict, "bus.filter"), "passed");
    cr_assert_str_eq(verdict_rule_status(verdict, "clock.source"), "passed");
}

Test(clones, delays_stand_for_filters_and_oscillator) {
    assert_analogue_passes("--analogue -D ANALOGUE --sim icarus");
    if (exhaustive()) {
        assert_analogue_passes("--analogue -D ANALOGUE --ram-memory chip.registers.rows");
    }
}

/* With a fast CLK, new RAM content often reaches the pins before the last edge has. */
Test(clones, a_write_may_overtake_a_late_edge_of_clk) {
    for (uint32_t mutant = 8; mutant <= (exhaustive() ? 13 : 8); mutant++) {
        const char *options = "--analogue -D ANALOGUE --sim icarus --fast-clk "
                              "vectors/bus/acknowledge.vec vectors/ram/pointer-load.vec "
                              "vectors/cascade/one-transfer.vec";
        ASSERT_STATUS(JUDGE(DESIGN_CLOCKLESS, .mutant = mutant, .options = options).outcome, 0);
    }
}

ParameterizedTestParameters(clones, may_take_any_legal_way_to_the_next_picture) {
    static uint32_t mutants[] = {901, 902, 903, 904, 905, 906, 907};
    return cr_make_param_array(uint32_t, mutants, COUNT_OF(mutants));
}

/* The last of these variants of buggy/ needs CLK to keep the data sheet's least low time. */
ParameterizedTest(uint32_t *mutant, clones, may_take_any_legal_way_to_the_next_picture) {
    const char *options = *mutant == 907 ? "--quick vectors/clock/external.vec "
                                           "vectors/sync/outside.vec"
                                         : "--fast-clk vectors/lcd/transitions.vec "
                                           "vectors/lcd/live-changes.vec vectors/sync/follow.vec "
                                           "vectors/sync/outside.vec";
    verdict_t verdict = JUDGE(DESIGN_BUGGY, NULL, *mutant, exhaustive() ? "" : options);
    ASSERT_STATUS(verdict.outcome, 0);
    cr_assert_eq(json_array_size(json_at(verdict.report, "advisories")), 0);
}

/* With no system clock, the leader moves CLK and SYNC in one instant. */
Test(clones, a_leader_without_delay_clocks_a_follower) {
    ASSERT_STATUS(JUDGE(DESIGN_VHDL, .options = "vectors/cascade/internal-clock.vec").outcome, 0);
}

Test(clones, only_the_reference_choices_pass_the_exact_profile) {
    for (size_t part = 0; part < (exhaustive() ? COUNT_OF(PARTS) : 2); part++) {
        assert_passes(DESIGN_BUGGY, PARTS[part], 0, "--profile exact");
    }
    const char *options = "--profile exact vectors/lcd/drive-modes.vec";
    ASSERT_STATUS(JUDGE(DESIGN_CLOCKLESS, .options = options).outcome, 1);
}
