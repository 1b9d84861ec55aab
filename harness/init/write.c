#include "harness/init/write.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/plain.h"

const char *write_socket_name(const plan_t *plan) {
    return strcasecmp(plan->top->sources.top, "socket") == 0 ? "outer_socket" : "socket";
}

/* A -f list has no way to escape these. */
static bool fits_list(const char *text) {
    return strpbrk(text, "$\"\r\n") == NULL;
}

static bool write_item(FILE *out, const char *option, const char *text, error_info_t *error) {
    const char *quote =
        strpbrk(text, " \t#") != NULL || strstr(text, "//") != NULL || strstr(text, "/*") != NULL
            ? "\""
            : "";
    fprintf(out, "%s%s%s%s\n", option, quote, text, quote);
    return fits_list(text) ||
           error_set(error, STATUS_BAD_INPUT,
                     "'%s' cannot stand in a list of sources: it has a $, a quote or a line end",
                     text);
}

static void write_library(FILE *out, const char *library, const char **present) {
    if (strcmp(library, *present) != 0) {
        fprintf(out, "--work=%s\n", *library != '\0' ? library : "work");
    }
    *present = library;
}

bool write_sources(FILE *out, const plan_t *plan, const char *folder, error_info_t *error) {
    const sources_t *sources = &plan->top->sources;
    const struct {
        const char *option;
        const strlist_t *paths;
    } lists[] = {{"-I ", &sources->includes},
                 {"-y ", &sources->libraries},
                 {"-v ", &sources->library_files},
                 {"", &sources->files}};
    for (size_t i = 0; i < sources->defines.count; i++) {
        if (fits_list(sources->defines.items[i])) {
            write_item(out, "-D ", sources->defines.items[i], error);
        }
    }
    for (size_t i = 0; i < sources->endings.count && sources->libraries.count > 0; i++) {
        write_item(out, "+libext+", sources->endings.items[i], error);
    }
    const char *library = "";
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list].paths->count; i++) {
            if (lists[list].paths == &sources->files) {
                write_library(out, sources->file_libraries.items[i], &library);
            }
            char *path = paths_relative(folder, lists[list].paths->items[i]);
            write_item(out, lists[list].option, path, error);
            free(path);
        }
    }
    write_library(out, "", &library);
    return error->status == STATUS_PASS;
}

static void write_other_macros(FILE *out, const strlist_t *defines) {
    for (size_t i = 0; i < defines->count; i++) {
        if (!fits_list(defines->items[i])) {
            char *word = plain_for_shell(defines->items[i]);
            fprintf(out, "# sources.f cannot hold this macro.\nset -- -D %s \"$@\"\n\n", word);
            free(word);
        }
    }
}

void write_allowances(FILE *out, const plan_t *plan) {
    write_other_macros(out, &plan->top->sources.defines);
    bool has_bias_output = plan->with[ROLE_HALF_BIAS] != NULL ||
                           (plan->form != FORM_CODES && plan->form != FORM_ONE_HOT);
    bool has_oscillator = plan->with[LINE_ROLE(LINE_CLK, AS_PAD)] != NULL
                              ? plan->with[ROLE_OSC] != NULL
                              : plan->with[LINE_ROLE(LINE_CLK, AS_VALUE)] != NULL;
    bool switches = plan->with[ROLE_OSC] != NULL || !plan_reads(plan, LINE_CLK);
    const struct {
        bool applies;
        const char *reason, *options;
    } allowances[] = {
        {!plan_drives(plan, LINE_SYNC), "cannot pull SYNC", "--waive sync.assert"},
        {!plan_drives(plan, LINE_SYNC) || !plan_reads(plan, LINE_SYNC),
         "cannot align with another device through SYNC", "--waive sync.follow"},
        {!has_oscillator || !switches, "has no internal clock that pin OSC selects",
         "--without internal-clock"},
        {!plan_reads(plan, LINE_CLK), "takes no external clock", "--without external-clock"},
        {plan->with[ROLE_SA0] == NULL, "has no pin SA0, and is taken to have it low",
         "--without sa0"},
        {plan->with[ROLE_A] == NULL, "has no pins A0 to A2, and is taken to have subaddress 0",
         "--without subaddress"},
        {plan->form == FORM_THREE_STATE, "has three levels, and so no 1/3 bias",
         "--without third-bias"},
        {!has_bias_output, "has no output that selects 1/2 bias", "--without half-bias"},
        {plan->with[ROLE_RST_N] == NULL && plan->simulator != SIM_GHDL,
         "has no reset input, so it starts as an FPGA's flip-flops do", "--initial zero"},
    };
    for (size_t i = 0; i < COUNT_OF(allowances); i++) {
        if (allowances[i].applies) {
            fprintf(out, "# The design %s.\nset -- %s \"$@\"\n\n", allowances[i].reason,
                    allowances[i].options);
        }
    }
    bool is_netlist = plan->simulator != SIM_GHDL && sources_have_vhdl(&plan->top->sources);
    if (plan->with[ROLE_RAM] == NULL && !is_netlist) {
        fputs("# RAM is judged by the pins alone. If the design keeps it in a memory, name that "
              "here, and\n# every bit will be compared as it is stored.\n"
              "# set -- --ram-memory dut.ram \"$@\"\n\n",
              out);
    }
}

void write_match(FILE *out, const plan_t *plan) {
    static const char *const forms[] = {"two-bit codes", "one-hot switches", "PWM", "0, 1 or Z",
                                        "voltages"};
    plain_print(out, "The ports of %s:\n", plan->top->sources.top);
    for (size_t i = 0; i < plan->signals.count; i++) {
        const signal_t *signal = plan->signals.items[i];
        const top_port_t *first = signal->ports.items[0];
        role_t role = signal->role;
        char *name = signal->ports.count > 1
                         ? memory_format("%s to %s", first->name,
                                         signal->ports.items[signal->ports.count - 1]->name)
                         : memory_format("%s", first->name);
        plain_print(out, "  %-24s ", name);
        free(name);
        if (role >= ROLE_COUNT) {
            fputs(first->direction != SOCKET_INPUT ? "left open"
                  : role == ROLE_HIGH              ? "tied high"
                                                   : "tied low",
                  out);
        } else if (role == ROLE_RST_N) {
            fputs(signal->inverted ? "rst, active high" : "rst_n, active low", out);
        } else {
            fprintf(out, "%s%s", plan_role_name(role), signal->inverted ? ", inverted" : "");
        }
        if (role >= ROLE_BP && role <= ROLE_LCD) {
            fprintf(out, ", as %s", forms[plan->form]);
        } else if (role == ROLE_CLK) {
            fprintf(out, ", at %u Hz%s", plan->system_hz,
                    plan->hz_is_default ? " by default; if that is wrong, give --clock-hz" : "");
        }
        fputc('\n', out);
    }
}
