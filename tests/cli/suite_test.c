#include "harness/cli/setup.h"
#include "harness/runner/suite.h"

#include "tests/support/command.h"

Test(suite, is_in_topic_order_and_keeps_its_own_boards) {
    options_t options = options_default();
    options.devices = "1:2,0:5";
    session_t session;
    batch_t batch = {.session = &session};
    error_info_t error = {0};
    cr_assert(setup_session(&session, "run", &options, &error) && suite_add(&batch, &error) &&
                  batch_survey(&batch, &error),
              "%s", error.message);
    ASSERT_CONTAINS(batch.jobs[0].name, "vectors/reset/");
    size_t showcases = 0;
    for (size_t i = 0; i + 1 < batch.count; i++) {
        showcases += batch.jobs[i].showcase;
        ASSERT_LACKS(batch.jobs[i].name, "/probe/");
        ASSERT_LACKS(batch.jobs[i].name, "/include/");
        cr_assert_eq(batch.jobs[i].board.device_count, 1);
    }
    cr_assert_eq(showcases, 1, "--wave has lost its display vector");
    cr_assert_str_eq(batch.jobs[batch.count - 1].name, "given-devices.vec");
    cr_assert_eq(batch.jobs[batch.count - 1].board.device_count, 2);
    batch_free(&batch);
    session_free(&session);
}

Test(suite, a_vector_runs_by_its_name_from_any_folder) {
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "vectors/ram/fill.vec", "--json=out.json"), 0);
    cr_assert_str_eq(json_text_at(file_json(scratch_path("out.json")), "runs/0/file"),
                     "vectors/ram/fill.vec");
    scratch_write("vectors/ram/fill.vec", "mine\n");
    ASSERT_REFUSED(LCDCOSIM_IN_SCRATCH("run", "vectors/ram/fill.vec"), "fill.vec:1");
}

Test(suite, the_vector_for_a_given_cascade_passes) {
    board_t board = board_default(lcd_part(LCD_PCF85162));
    error_info_t error = {0};
    cr_assert(board_parse_devices(&board, "1:7,0:5,1:0", &error));
    const char *vector = scratch_write("given.vec", scratch_keep(suite_cascade_vector(&board)));
    ASSERT_STATUS(LCDCOSIM_IN_SCRATCH("run", "--devices=1:7,0:5,1:0", vector, "--json=out.json"),
                  0);
    /* The third device's byte is 2Dh, whose bits 7 and 3 are row 0. */
    cr_assert_str_eq(json_text_at(file_json(scratch_path("out.json")), "runs/0/devices/2/ram/0"),
                     "01010101010101010101010101010101");
}
