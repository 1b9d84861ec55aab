/* Verilator's VPI shows an array of single bits as a vector or as an array of words. Its true shape
 * is in the C++ type of its member, in which VlUnpacked<TYPE, SIZE> stands for each dimension. */
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/sim/verilator.h"

static const char array_type[] = "VlUnpacked<";
static const char bit_type[] = "CData/*0:0*/, ";
static const char top_scope[] = "w.dut.";

/* In a module that was not inlined, a member's name has no path. */
static bool is_memory(const char *member, const char *memory) {
    char *name = memory_format("%s", member);
    const char *dot = strrchr(memory, '.');
    verilator_decode_name(name);
    bool same = strcmp(name, dot != NULL ? dot + 1 : memory) == 0 ||
                (strncmp(name, top_scope, strlen(top_scope)) == 0 &&
                 strcmp(name + strlen(top_scope), memory) == 0);
    free(name);
    return same;
}

static void add_shape(strlist_t *shape, char *type) {
    bool nested = strstr(type + 1, array_type) != NULL;
    char *sizes = strstr(type, bit_type);
    uint32_t inner = sizes != NULL ? (uint32_t)strtoul(sizes + strlen(bit_type), &sizes, 10) : 0;
    uint32_t outer =
        sizes != NULL && nested ? (uint32_t)strtoul(sizes + strlen(">, "), &sizes, 10) : 1;
    bool ends = sizes != NULL && strncmp(sizes, "> ", 2) == 0;
    strlist_add(shape, "%u", ends ? inner * outer : nested);
    strlist_add(shape, "%u", nested ? inner : 0);
}

bool verilator_save_cells(const build_t *build, const char *generated, error_info_t *error) {
    const char *memory = build->options->ram_memory;
    strlist_t headers = {0};
    strlist_t lines = {0};
    strlist_t shape = {0};
    strlist_add_files(&headers, generated, ".h");
    for (size_t index = 0; memory != NULL && index < headers.count; index++) {
        strlist_add_lines(&lines, generated, basename(headers.items[index]));
    }
    for (size_t index = 0; memory != NULL && index < lines.count; index++) {
        char *type = strstr(lines.items[index], array_type);
        char *member = type != NULL && strstr(type, "> ") != NULL ? strrchr(type, ' ') + 1 : NULL;
        if (member == NULL) {
            continue;
        }
        member[strcspn(member, ";")] = '\0';
        if (is_memory(member, memory)) {
            add_shape(&shape, type);
            strlist_add(&shape, "%s", member);
        }
    }
    bool saved = strlist_save(&shape, build->work, "cells", error);
    strlist_free(&shape);
    strlist_free(&lines);
    strlist_free(&headers);
    return saved;
}
