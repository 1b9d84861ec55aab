#include "tests/picture/sample.h"

#include <sanitizer/lsan_interface.h>

#include "harness/report/serialise.h"

static json_t *pin(uint32_t slots, const char *const *phases) {
    char text[LCD_FRAME_CLOCKS + 1] = "";
    for (uint32_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
        uint32_t phase = clock * 2 * slots / LCD_FRAME_CLOCKS;
        text[clock] = phases[phase / 2][phase % 2];
    }
    return json_string(text);
}

static json_t *backplanes(uint32_t slots, uint32_t bias) {
    json_t *pins = json_array();
    for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
        const char *other = bias == 3 ? "21" : "hh";
        const char *phases[] = {other, other, other, other};
        phases[slots == 3 && row == 3 ? 1 : row % slots] = "03";
        json_array_append_new(pins, pin(slots, phases));
    }
    return pins;
}

json_t *sample_frame(uint32_t a, uint32_t slots, uint32_t bias, const char *bits) {
    static const char *const modes[] = {"static", "1:2", "1:3", "1:4"};
    const char *off = bias == 3 ? "12" : "03";
    json_t *segments = json_array();
    for (uint32_t column = 0; column < 32; column++) {
        const char *phases[] = {off, off, off, off};
        for (uint32_t row = 0; row < slots && *bits != '\0'; row++, bits++) {
            phases[row] = *bits == '1' ? "30" : *bits == 'x' ? "xx" : off;
        }
        json_array_append_new(segments, pin(slots, phases));
    }
    json_t *frame = json_pack("{s:o,s:s,s:s,s:b,s:o,s:o}", "device", json_sprintf("0:%u", a),
                              "mode", modes[slots - 1], "bias", bias == 3 ? "1/3" : "1/2", "final",
                              true, "bp", backplanes(slots, bias), "s", segments);
    __lsan_ignore_object(frame);
    return frame;
}

json_t *sample_run(json_t *first, json_t *second) {
    json_t *run = json_pack("{s:s,s:s,s:[O,O*],s:[{s:i,s:i},o*]}", "file", "a.vec", "verdict",
                            "pass", "frames", first, second, "devices", "sa0", 0, "a", 0,
                            second != NULL ? json_pack("{s:i,s:i}", "sa0", 0, "a", 1) : NULL);
    __lsan_ignore_object(run);
    return run;
}

void sample_fail(json_t *run, json_t *expected, json_t *actual) {
    json_object_set_new(run, "mismatch",
                        json_pack("{s:O,s:O}", "expected_frame", expected, "actual_frame", actual));
}

const char *sample_drawing(void (*draw)(FILE *, const run_result_t *, const glass_t *),
                           const json_t *json, const char *glass_name) {
    error_info_t error = {0};
    glass_t *glass = glass_name != NULL ? glass_load(glass_name, &error) : NULL;
    cr_assert_eq(error.status, STATUS_PASS, "%s", error.message);
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    json_t *copy = json_deep_copy(json);
    run_result_t *run = deserialise_run(copy);
    draw(stream, run, glass);
    result_free(run);
    json_decref(copy);
    fclose(stream);
    glass_free(glass);
    return scratch_keep(text);
}
