/* The bundled conformance suite: what it covers, and what it costs. */
#include <criterion/criterion.h>
#include <glob.h>
#include <string.h>

#include "harness/capture/input.h"
#include "tests/stimulus/play.h"

typedef struct {
    lcd_rule_set_t rules;
    double seconds; /* counted once for each device */
    double longest;
} survey_t;

static survey_t survey(const stimulus_context_t *context) {
    survey_t result = {0};
    glob_t files;
    glob("vectors/*/*.vec", 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        if (strstr(path, "/include/") != NULL || strstr(path, "/probe/") != NULL) {
            continue;
        }
        error_info_t error = {0};
        stimulus_t *vector = stimulus_open(&(stimulus_input_t){path, path, NULL}, context, &error);
        if (vector == NULL) {
            cr_expect_fail("%s: %s", context->board.part->name, error.message);
            continue;
        }
        double seconds = (double)vector->facts.duration_ns / 1e9 * vector->facts.board.device_count;
        result.rules |= vector->facts.topics;
        result.seconds += seconds;
        result.longest = seconds > result.longest ? seconds : result.longest;
        vector->close(vector);
    }
    globfree(&files);
    return result;
}

/* A design that takes the other option of every choice, as far as can be. */
static stimulus_context_t least_known(lcd_part_id_t part) {
    stimulus_context_t context = play_context(part);
    context.exact = false;
    context.ram_visible = false;
    memset(context.choices.option, 1, sizeof context.choices.option);
    return context;
}

/* In the quick tier, to which the full one only adds. bus.stretch holds in every vector. */
static void expect_every_rule(stimulus_context_t context) {
    context.tier = TIER_QUICK;
    lcd_rule_set_t rules = survey(&context).rules;
    for (lcd_rule_t rule = 0; rule < LCD_RULE_BUS_STRETCH; rule++) {
        bool applies = lcd_rule_section(rule, context.board.part) != NULL;
        cr_expect_eq((rules & LCD_RULE_BIT(rule)) != 0, applies, "%s: %s", context.board.part->name,
                     lcd_rule_name(rule));
    }
}

Test(suite, every_rule_has_a_vector_under_exact) {
    for (lcd_part_id_t part = 0; part < LCD_PART_COUNT; part++) {
        expect_every_rule(play_context(part));
    }
}

Test(suite, every_rule_has_a_vector_under_datasheet) {
    for (lcd_part_id_t part = 0; part < LCD_PART_COUNT; part++) {
        expect_every_rule(least_known(part));
    }
}

/* Any failure after such traffic is only an advisory, so it must not stand in a rule's vector. */
static void expect_format_apart(const char *path, const stimulus_context_t *context) {
    const lcd_rule_set_t format = LCD_RULE_BIT(LCD_RULE_BUS_FORMAT);
    error_info_t error = {0};
    stimulus_t *vector = stimulus_open(&(stimulus_input_t){path, path, NULL}, context, &error);
    cr_assert_not_null(vector, "%s", error.message);
    cr_expect(!(vector->facts.stresses & format) || vector->facts.topics == format, "%s", path);
    vector->close(vector);
}

Test(suite, illegal_formats_stand_only_in_their_own_vectors) {
    glob_t files;
    glob("vectors/*/*.vec", 0, NULL, &files);
    for (lcd_part_id_t part = 0; part < LCD_PART_COUNT; part++) {
        stimulus_context_t context = play_context(part);
        context.tier = TIER_SOAK;
        for (size_t i = 0; i < files.gl_pathc; i++) {
            if (strstr(files.gl_pathv[i], "/include/") == NULL) {
                expect_format_apart(files.gl_pathv[i], &context);
            }
        }
    }
    globfree(&files);
}

Test(suite, simulated_time_stays_within_its_budget) {
    stimulus_context_t context = play_context(LCD_PCF85162);
    survey_t full = survey(&context);
    cr_expect(full.seconds > 5 && full.seconds < 36, "%.2f s", full.seconds);
    cr_expect_lt(full.longest, 10.5);
    context.tier = TIER_QUICK;
    double quick = survey(&context).seconds;
    cr_expect_lt(quick, 2.75, "%.2f s", quick);
}
