#include "tests/init/tops.h"

#include <glob.h>

#include "harness/base/memory.h"
#include "harness/base/strlist.h"

static outcome_t run_list(strlist_t *arguments, const char *options) {
    const char *items[96] = {0};
    strlist_split(arguments, options);
    cr_assert_lt(arguments->count, COUNT_OF(items));
    for (size_t i = 0; i < arguments->count; i++) {
        items[i] = arguments->items[i];
    }
    outcome_t outcome = command_run(scratch_folder(), items);
    strlist_free(arguments);
    return outcome;
}

outcome_t init_top(const char *sources, const char *options) {
    strlist_t arguments = {0};
    strlist_t patterns = {0};
    strlist_add(&arguments, "%s", command_path());
    strlist_split(&arguments, "init verify");
    strlist_split(&patterns, sources);
    for (size_t i = 0; i < patterns.count; i++) {
        glob_t found;
        cr_assert_eq(glob(patterns.items[i], 0, NULL, &found), 0, "no %s", patterns.items[i]);
        for (size_t file = 0; file < found.gl_pathc; file++) {
            strlist_add(&arguments, "--rtl=%s", checkout_path(found.gl_pathv[file]));
        }
        globfree(&found);
    }
    strlist_free(&patterns);
    return run_list(&arguments, options);
}

outcome_t run_script(const char *vector, uint32_t mutant, const char *options) {
    strlist_t arguments = {0};
    strlist_add(&arguments, "%s", scratch_path("verify/ci.sh"));
    strlist_add(&arguments, "%s", scratch_write("a.vec", vector));
    strlist_add(&arguments, "--mutant=%u", mutant);
    strlist_split(&arguments, "--fast-clk --jobs 1 --timeout 120");
    return run_list(&arguments, options);
}
