#include "tests/verdicts/bug_table.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "harness/base/memory.h"

bug_t bugs[256];

size_t read_bugs(void) {
    FILE *table = fopen("tests/designs/buggy/bugs.sv", "re");
    if (table == NULL) {
        return 0;
    }
    size_t count = 0;
    char line[256];
    while (count < COUNT_OF(bugs) && fgets(line, sizeof line, table) != NULL) {
        bug_t *bug = &bugs[count];
        count += sscanf(line, " localparam int %31s = %u; // %15s %31s %31s", bug->name,
                        &bug->number, bug->part, bug->rule, bug->vector) == 5;
    }
    fclose(table);
    return count;
}

const bug_t *bug_named(const char *name) {
    size_t count = read_bugs();
    for (size_t index = 0; index < count; index++) {
        if (strcmp(bugs[index].name, name) == 0) {
            return &bugs[index];
        }
    }
    cr_assert_fail("no bug %s", name);
    return NULL;
}
