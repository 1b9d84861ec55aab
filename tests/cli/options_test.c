#include "harness/cli/options.h"

#include <glob.h>

#include "tests/support/command.h"

Test(options, come_in_every_usual_form_and_place) {
    options_t options = options_default();
    error_info_t error = {0};
    const char *const *arguments =
        ARGUMENTS("a.vec", "--part=pca85133", "-DA=1", "-D", "B", "-j3", "--clock-hz", "48e6",
                  "--rtl", "x.v", "y.sv", "b.vec", "--sim", "GHDL", "--shard=2/5", "--", "--c.vec");
    cr_assert(options_parse(&options, "run", FOR_RUN, (char *const *)arguments, &error));
    cr_assert_eq(options.part->id, LCD_PCA85133);
    cr_assert_str_eq(options.defines.items[0], "A=1");
    cr_assert_str_eq(options.defines.items[1], "B");
    cr_assert_eq(options.work.jobs, 3);
    cr_assert_eq(options.system_hz, 48000000);
    cr_assert_eq(options.simulator, SIM_GHDL);
    cr_assert(options.work.shard.index == 2 && options.work.shard.count == 5);
    cr_assert_str_eq(options.sources.items[1], "y.sv");
    cr_assert_eq(options.work.files.count, 3);
    cr_assert_str_eq(options.work.files.items[2], "--c.vec");
    options_free(&options);
}

Test(options, are_all_in_the_manual) {
    glob_t pages;
    cr_assert_eq(glob("docs/*.md", 0, NULL, &pages), 0);
    for (const option_t *option = NULL; (option = option_next(option)) != NULL;) {
        char spelled[64];
        snprintf(spelled, sizeof spelled, "`--%s", option->name);
        bool found = false;
        for (size_t i = 0; !found && i < pages.gl_pathc; i++) {
            found = strstr(file_text(pages.gl_pathv[i]), spelled) != NULL;
        }
        cr_expect(found, "no page of docs/ has --%s", option->name);
    }
    globfree(&pages);
}
