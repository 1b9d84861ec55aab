#include "harness/sim/remarks.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/sim/tool.h"

/* One warning of each kind is kept, so that a common kind cannot crowd out the others. */
bool remarks_save_warnings(const build_t *build, const alias_t *alias, error_info_t *error) {
    static const char *const kinds[][2] = {
        {"%Warning-UNOPTFLAT", "; Verilator can miss a pulse that clears itself: try --sim icarus"},
        {"%Warning-MULTIDRIVEN", ""},
        {"%Warning-STMTDLY", "; if the design needs its delays, give --analogue"},
        {"%Warning-ASSIGNDLY", "; if the design needs its delays, give --analogue"},
        {"%Warning-IMPLICIT", ""},
        {"warning: implicit definition", ""},
        {"warning: Port ", ""},
        {"warning: @* found no sensitivities", ""}};
    strlist_t lines = {0};
    strlist_t kept = {0};
    strlist_add_lines(&lines, build->work, TOOL_LOG);
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        for (size_t index = 0; index < lines.count; index++) {
            const char *line = lines.items[index];
            if (strstr(line, kinds[kind][0]) != NULL && strstr(line, "/wrapper.") == NULL &&
                strstr(line, "lcdcosim_") == NULL && strstr(line, "'w.dut.dut_") == NULL) {
                char *real = alias_restore(alias, line, false);
                strlist_add(&kept, "%s%s", real, kinds[kind][1]);
                free(real);
                break;
            }
        }
    }
    bool saved = strlist_save(&kept, build->work, "warnings", error);
    strlist_free(&kept);
    strlist_free(&lines);
    return saved;
}

bool remarks_save_ports(const build_t *build, error_info_t *error) {
    strlist_t tied = {0};
    strlist_t open = {0};
    for (size_t index = 0; index < build->socket.count; index++) {
        const socket_port_t *port = &build->socket.ports[index];
        if (!socket_defines(port->name)) {
            strlist_add(port->direction == SOCKET_INPUT ? &tied : &open, "%s", port->name);
        }
    }
    bool saved = strlist_save(&tied, build->work, "tied-off", error) &&
                 strlist_save(&open, build->work, "left-open", error);
    strlist_free(&tied);
    strlist_free(&open);
    return saved;
}

void remarks_load(const char *entry, sim_facts_t *facts) {
    strlist_add_lines(&facts->warnings, entry, "warnings");
    strlist_add_lines(&facts->tied_off, entry, "tied-off");
    strlist_add_lines(&facts->left_open, entry, "left-open");
}
