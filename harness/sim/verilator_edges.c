/* Most designs do nothing at a falling edge of `clk`, yet evaluating one costs a fifth of a run.
 * Verilator's C++ shows whether a design is one of them. Whatever is not recognised here, another
 * release's spelling too, counts as a use of the falling edge. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/sim/verilator.h"

/* Without white space: the test for a rising edge, the store of the last level, a width check. */
static const char *const harmless_uses[] = {
    "((IData)(vlSelf->clk)&(~(IData)(vlSelf->__Vtrigrprev__TOP__clk)))",
    "vlSelf->__Vtrigrprev__TOP__clk=vlSelf->clk;",
    "(vlSelf->clk&0xfeU)",
};

static void remove_spaces(char *text) {
    for (const char *from = text; *from != '\0'; from++) {
        if (!isspace((unsigned char)*from)) {
            *text++ = *from;
        }
    }
    *text = '\0';
}

static bool has_other_use(char *code) {
    remove_spaces(code);
    for (size_t index = 0; index < COUNT_OF(harmless_uses); index++) {
        for (char *use = code; (use = strstr(use, harmless_uses[index])) != NULL;) {
            memset(use, ' ', strlen(harmless_uses[index]));
        }
    }
    for (const char *name = code + 1; (name = strstr(name, "clk")) != NULL; name++) {
        if (strchr(">.", name[-1]) != NULL && !isalnum((unsigned char)name[3]) && name[3] != '_') {
            return true;
        }
    }
    return false;
}

bool verilator_uses_only_rising_edges(const char *generated) {
    strlist_t files = {0};
    strlist_add_files(&files, generated, ".cpp");
    bool only = files.count > 0;
    for (size_t index = 0; index < files.count && only; index++) {
        /* These run once, before the first edge. */
        const char *name = basename(files.items[index]);
        if (strcmp(name, "Vdesign.cpp") != 0 && strstr(name, "__Slow") == NULL) {
            char *code = strlist_read_file(files.items[index], NULL);
            only = code != NULL && *code != '\0' && !has_other_use(code);
            free(code);
        }
    }
    strlist_free(&files);
    return only;
}
