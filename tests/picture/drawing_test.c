#include <libxml/parser.h>

#include "harness/base/memory.h"
#include "harness/picture/svg.h"
#include "harness/report/serialise.h"
#include "tests/picture/sample.h"

Test(drawing, elements_have_the_rms_voltages_of_the_data_sheet) {
    static const struct {
        uint32_t slots, bias;
        double off, on;
    } table[] = {{1, 2, 0, 1},         {2, 2, 0.354, 0.791}, {2, 3, 0.333, 0.745},
                 {3, 3, 0.333, 0.638}, {4, 3, 0.333, 0.577}, {3, 2, 0.408, 0.707},
                 {4, 2, 0.433, 0.661}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        frame_t frame;
        run_result_t *run =
            deserialise_run(sample_run(sample_frame(0, table[i].slots, table[i].bias, "1"), NULL));
        frame_read(&frame, run->frames.items[0]);
        result_free(run);
        cr_assert_eq(frame_element(&frame, 0, 0).state, ELEMENT_ON);
        cr_assert_eq(frame_element(&frame, 0, 1).state, ELEMENT_OFF);
        cr_assert_float_eq(frame_element(&frame, 0, 0).rms, table[i].on, 0.0005);
        cr_assert_float_eq(frame_element(&frame, 0, 1).rms, table[i].off, 0.0005);
    }
}

Test(drawing, the_grid_shows_the_pins_and_not_the_ram) {
    json_t *run = sample_run(sample_frame(0, 4, 3, "11010x10"), NULL);
    json_object_set_new(json_at(run, "devices/0"), "ram", json_pack("[s]", "00001111"));
    cr_assert_str_eq(sample_drawing(terminal_draw_display, run, NULL),
                     "  0:0 S0      S8      S16     S24\n"
                     "  BP0 #...............................\n"
                     "  BP1 #?..............................\n"
                     "  BP2 .#..............................\n"
                     "  BP3 #...............................\n"
                     "  # on   . off   ? unknown\n");
}

Test(drawing, a_failure_has_both_sides_and_marks_the_difference) {
    json_t *run = sample_run(sample_frame(0, 4, 3, ""), sample_frame(1, 4, 3, ""));
    sample_fail(run, sample_frame(1, 4, 3, "1000x001"), sample_frame(1, 4, 3, "01001001"));
    const char *text = sample_drawing(terminal_draw_failure, run, NULL);
    ASSERT_CONTAINS(text, "  0:1 S0 ");
    ASSERT_CONTAINS(text, "  BP0 #?..............................              BP0 .#...");
    ASSERT_CONTAINS(text, "\n                                                        ^\n");
}

Test(drawing, a_wrong_bias_shows_although_the_same_elements_are_on) {
    json_t *run = sample_run(sample_frame(0, 4, 3, ""), NULL);
    json_t *actual = sample_frame(0, 4, 2, "1");
    json_object_set_new(actual, "bias", json_string("1/3"));
    sample_fail(run, sample_frame(0, 4, 3, "1"), actual);
    const char *text = sample_drawing(terminal_draw_failure, run, NULL);
    ASSERT_CONTAINS(text, "BP0 +---");
    ASSERT_CONTAINS(text, "+ on at a wrong voltage");
}

Test(drawing, a_failure_with_two_blank_sides_has_no_picture) {
    json_t *run = sample_run(sample_frame(0, 4, 3, ""), NULL);
    sample_fail(run, sample_frame(0, 4, 3, ""), sample_frame(0, 4, 3, ""));
    cr_assert_str_empty(sample_drawing(terminal_draw_failure, run, NULL));
}

static void write_svg(FILE *out, const run_result_t *run, const glass_t *glass) {
    svg_write(out, &(job_outcome_t){.runs = {(run_result_t **)&run, 1}}, glass);
}

Test(drawing, svg_is_well_formed_whatever_the_names) {
    json_t *run = sample_run(sample_frame(0, 4, 3, "1"), NULL);
    json_object_set_new(run, "file", json_string("</text><script>\x01&.vec"));
    const char *glass = scratch_write("a.glass", "glass 1\nicon BP0/S0 <b>&\xb0\n");
    const char *text = sample_drawing(write_svg, run, glass);
    xmlDoc *document = xmlReadDoc((const xmlChar *)text, NULL, NULL, XML_PARSE_NONET);
    cr_assert_not_null(document);
    char *content = (char *)xmlNodeGetContent(xmlDocGetRootElement(document));
    ASSERT_CONTAINS(content, "</text><script>\\x01&.vec");
    ASSERT_CONTAINS(content, "BP0/S0 on: 0.577 RMS<b>&°");
    xmlFree(content);
    xmlFreeDoc(document);
}

Test(drawing, a_malformed_frame_is_unknown) {
    json_t *frame = json_pack("{s:s,s:b,s:i,s:[s,i],s:[s,n]}", "device", "0:0", "final", true,
                              "mode", 4, "bp", "03", 7, "s", "é and far more than 24 characters");
    ASSERT_CONTAINS(sample_drawing(terminal_draw_display, sample_run(frame, NULL), NULL),
                    "  BP3 ??\n");
    json_decref(frame);
}
