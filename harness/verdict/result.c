#include "harness/verdict/result.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

run_result_t *result_new(const char *file, const lcd_part_t *part) {
    run_result_t *result = memory_new(1, sizeof *result);
    result->has = RESULT_BASICS | RESULT_DETAILS;
    result->file = result_text(result, file);
    result->part = part->name;
    return result;
}

const char *result_text(run_result_t *result, const char *text) {
    return arena_text(&result->arena, text);
}

void result_note(run_result_t *result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = memory_vformat(format, arguments);
    va_end(arguments);
    LIST_ADD(&result->arena, result->mismatch->notes, result_text(result, text));
    free(text);
}

text_list_t result_ram(run_result_t *result, const lcd_ram_t *ram, uint32_t columns) {
    text_list_t rows = {0};
    for (uint32_t row = 0; row < LCD_ROWS; row++) {
        char bits[LCD_MAX_COLUMNS + 1] = "";
        for (uint32_t column = 0; column < columns; column++) {
            bits[column] = lcd_bit_symbol(lcd_ram_get(ram, column, row));
        }
        LIST_ADD(&result->arena, rows, result_text(result, bits));
    }
    return rows;
}

void result_add_device(run_result_t *result, const lcd_controller_t *controller) {
    text_list_t ram = result_ram(result, &controller->ram, controller->part->columns);
    LIST_ADD(&result->arena, result->devices,
             RESULT_NEW(result, result_device_t, controller->sa0, controller->a, ram));
}

void result_set_capture(run_result_t *result, const capture_facts_t *capture) {
    result->capture = RESULT_NEW(
        result, result_capture_t, .format = result_text(result, capture->format),
        .scl = result_text(result, capture->scl), .sda = result_text(result, capture->sda),
        .assumption = result_text(result, capture->assumption), .first_ns = capture->first_ns,
        .last_ns = capture->last_ns, .idle_cut_ns = (int64_t)capture->idle_cut_ns,
        .scl_threshold_mv = capture->scl_threshold_mv,
        .sda_threshold_mv = capture->sda_threshold_mv);
}

void result_set_error(run_result_t *result, const error_info_t *error) {
    result->verdict = RUN_ERROR;
    result->error = RESULT_NEW(result, result_error_t, .status = error->status,
                               .message = result_text(result, error->message));
}

void result_skip(run_result_t *result, const char *reason) {
    result->verdict = RUN_SKIPPED;
    result->reason = result_text(result, reason);
}

int64_t result_warn(run_result_t *result, warning_t warning) {
    for (size_t i = 0; i < result->warnings.count; i++) {
        warning_t *known = result->warnings.items[i];
        if (strcmp(known->rule, warning.rule) == 0) {
            bool repeat = known->last_time_ns == warning.time_ns;
            known->last_time_ns = warning.time_ns;
            return repeat ? 0 : ++known->count;
        }
    }
    warning.rule = result_text(result, warning.rule);
    warning.message = result_text(result, warning.message);
    warning.file = result_text(result, warning.file);
    warning.last_time_ns = warning.time_ns;
    warning.count = 1;
    LIST_ADD(&result->arena, result->warnings,
             arena_copy(&result->arena, &warning, sizeof warning));
    return 1;
}

void result_abridge(run_result_t *result) {
    result->has &= ~(uint32_t)RESULT_DETAILS;
    if (result->mismatch != NULL) {
        result->mismatch->expected_frame = result->mismatch->actual_frame = NULL;
    }
}

lcd_rule_t result_rule(const run_result_t *result) {
    return result->mismatch != NULL ? result->mismatch->rule : LCD_RULE_NONE;
}

bool result_is(const run_result_t *result, run_verdict_t verdict) {
    return result != NULL && result->verdict == verdict;
}

bool result_went_wrong(const run_result_t *result) {
    return result_is(result, RUN_FAIL) || result_is(result, RUN_ERROR);
}

void result_free(run_result_t *result) {
    if (result != NULL) {
        arena_free(&result->arena);
        free(result);
    }
}
