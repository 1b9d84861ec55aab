/* The rows of tests/designs/buggy/bugs.sv. */
#ifndef LCDCOSIM_TESTS_VERDICTS_BUG_TABLE_H
#define LCDCOSIM_TESTS_VERDICTS_BUG_TABLE_H

#include <stddef.h>
#include <stdint.h>

/* No pointers: Criterion copies each one into the process of its test. */
typedef struct {
    char name[32];
    uint32_t number;
    char part[16];
    char rule[32];
    char vector[32];
} bug_t;

extern bug_t bugs[256];

/* Fills `bugs`, and returns their number. */
size_t read_bugs(void);

const bug_t *bug_named(const char *name);

#endif
