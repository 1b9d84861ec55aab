/* A socket for GHDL itself. It has the pads, and takes LCD pins as two-bit codes. */
#include <string.h>

#include "harness/init/write.h"

static bool is_bit(const top_port_t *port) {
    return strcmp(port->vhdl_type, "std_logic") == 0 || strcmp(port->vhdl_type, "std_ulogic") == 0;
}

static bool is_vector(const top_port_t *port) {
    return strcmp(port->vhdl_type, "std_logic_vector") == 0 ||
           strcmp(port->vhdl_type, "std_ulogic_vector") == 0 ||
           strcmp(port->vhdl_type, "unsigned") == 0;
}

static bool check(const plan_t *plan, error_info_t *error) {
    for (role_t role = 0; role < ROLE_COUNT; role++) {
        const top_port_t *port = plan->with[role] != NULL ? plan->with[role]->ports.items[0] : NULL;
        if (port != NULL && !is_bit(port) && (!is_vector(port) || port->left < port->right) &&
            role != ROLE_MUTANT) {
            return error_set(error, STATUS_BAD_INPUT,
                             "under GHDL, init connects std_logic and descending vectors of it, "
                             "which %s is not; try --sim verilator",
                             port->name);
        }
    }
    return plan->form == FORM_CODES ||
           error_set(
               error, STATUS_BAD_INPUT,
               "under GHDL, init connects LCD pins only as two-bit codes; try --sim verilator");
}

static void write_entity(FILE *out, const plan_t *plan) {
    const char *name = write_socket_name(plan);
    fprintf(out,
            "-- The socket through which lcdcosim drives %s as a %s. `lcdcosim init` wrote it,\n-- "
            "and you may edit it.\n"
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\nentity %s "
            "is\n  port (\n",
            plan->top->sources.top, plan->part->name, name);
    fputs("    clk, rst_n, scl, sda, sa0, osc, ff, clk_in, sync_in : in std_logic;\n    a : in "
          "std_logic_vector(2 downto 0);\n",
          out);
    fputs(plan->with[ROLE_MUTANT] != NULL ? "    mutant : in std_logic_vector(30 downto 0);\n" : "",
          out);
    fprintf(out, "    sda_pull, sync_pull, clk_out, half_bias%s : out std_logic;\n",
            plan_drives(plan, LINE_SCL) ? ", scl_pull" : "");
    fprintf(
        out,
        "    bp : out std_logic_vector(7 downto 0);\n    s : out std_logic_vector(%u downto 0);\n",
        2 * plan->part->columns - 1);
    if (plan->with[ROLE_RAM] != NULL) {
        fprintf(out, "    ram : out std_logic_vector(%u downto 0);\n",
                plan->with[ROLE_RAM]->bits - 1);
    }
    fprintf(out,
            "    pad_fault : out std_logic_vector(2 downto 0)\n  );\nend entity;\n\narchitecture "
            "wiring of %s is\n",
            name);
    fprintf(out,
            "  signal lcd : std_logic_vector(%u downto 0);\n  signal clk_level : std_logic;\n"
            "  signal sda_low, sda_high, sync_low, sync_high, clk_low, clk_high, scl_low, scl_high "
            ": std_logic := '0';\n",
            2 * (LCD_BACKPLANES + plan->part->columns) - 1);
    for (role_t role = 0; role <= ROLE_HALF_BIAS; role++) {
        const signal_t *signal = plan->with[role];
        if (signal != NULL &&
            (signal->inverted || signal->ports.items[0]->direction != SOCKET_INPUT)) {
            fprintf(out, "  signal dut_%s : std_logic;\n", plan_role_name(role));
        }
    }
    fputs("begin\n", out);
}

/* The level of an output of the design, or `absent` if it has none. */
static void write_level(FILE *out, const plan_t *plan, role_t role, const char *absent) {
    const signal_t *signal = plan->with[role];
    fprintf(out,
            signal == NULL     ? "%s"
            : signal->inverted ? "(not to_x01(dut_%s))"
                               : "to_x01(dut_%s)",
            signal == NULL ? absent : plan_role_name(role));
}

static void write_line(FILE *out, const plan_t *plan, line_t line, strlist_t *adapters) {
    signal_t *const *with = &plan->with[LINE_ROLE(line, 0)];
    const char *name = plan_line_name(line);
    if (with[AS_PAD] != NULL) {
        fprintf(out,
                "  %s_adapter : entity work.lcdcosim_pad%s\n    port map (dut_%s_pad, %s, %s_low, "
                "%s_high);\n",
                name, line == LINE_CLK ? " generic map (true)" : "", name,
                line == LINE_CLK ? "clk_level" : plan_role_name(LINE_ROLE(line, AS_INPUT)), name,
                name);
        strlist_split(adapters, adapters->count == 0 ? "lcdcosim_pad.vhd" : "");
    } else if (with[AS_VALUE] != NULL && with[AS_PULL] == NULL) {
        /* Without an enable, an output on an open-drain line gives the level that it would leave.
         */
        for (uint32_t high = 0; high <= 1 && (!high || with[AS_ENABLE] != NULL || line == LINE_CLK);
             high++) {
            fprintf(out, "  %s_%s <= ", name, high ? "high" : "low");
            write_level(out, plan, LINE_ROLE(line, AS_ENABLE),
                        line == LINE_CLK ? "not osc" : "'1'");
            fputs(high ? " and " : " and not ", out);
            write_level(out, plan, LINE_ROLE(line, AS_VALUE), "");
            fputs(";\n", out);
        }
    } else if (plan_drives(plan, line)) {
        fprintf(out, "  %s_low <= ", name);
        write_level(out, plan, LINE_ROLE(line, with[AS_PULL] != NULL ? AS_PULL : AS_ENABLE), "");
        fputs(";\n", out);
    }
    if (line != LINE_SCL || plan_drives(plan, line)) {
        fprintf(out, line == LINE_CLK ? "  %s_out <= %s_high;\n" : "  %s_pull <= %s_low;\n", name,
                name);
    }
}

static void write_association(FILE *out, const signal_t *signal, size_t place) {
    const top_port_t *port = signal->ports.items[place];
    role_t role = signal->role;
    bool input = port->direction == SOCKET_INPUT;
    bool is_pins = role >= ROLE_BP && role <= ROLE_LCD;
    bool converts =
        is_vector(port) && strcmp(port->vhdl_type, "std_logic_vector") != 0 && role < ROLE_COUNT;
    uint32_t bits = top_elements(port);
    uint32_t first = (uint32_t)place * bits + (role == ROLE_S ? 2 * LCD_BACKPLANES : 0);
    fprintf(out, converts && !input ? "std_logic_vector(%s) => " : "%s => ", port->name);
    if (role >= ROLE_COUNT) {
        const char *level = role == ROLE_HIGH ? "'1'" : "'0'";
        fprintf(out,
                !input                                    ? "open"
                : is_bit(port)                            ? "%s"
                : is_vector(port)                         ? "(others => %s)"
                : strcmp(port->vhdl_type, "boolean") == 0 ? "false"
                                                          : "0",
                level);
    } else if (role == ROLE_MUTANT && !is_vector(port)) {
        fputs("to_integer(unsigned(mutant))", out);
    } else if (is_pins || role == ROLE_A || role == ROLE_MUTANT || role == ROLE_RAM) {
        if (converts && input) {
            fprintf(out, "%s(", port->vhdl_type);
        }
        fprintf(out, is_bit(port) ? "%s(%u)" : "%s(%u downto %u)",
                is_pins ? "lcd" : plan_role_name(role), first + bits - 1, first);
        fputs(converts && input ? ")" : "", out);
    } else {
        fprintf(out, "%s%s", input && !signal->inverted ? "" : "dut_", plan_role_name(role));
    }
}

static void write_instance(FILE *out, const plan_t *plan) {
    const strlist_t *generics = &plan->top->sources.parameters;
    fprintf(out, "\n  dut : entity work.%s\n", plan->top->sources.top);
    for (size_t i = 0; i < generics->count; i++) {
        const char *setting = generics->items[i];
        int length = (int)strcspn(setting, "=");
        fprintf(out, "%s%.*s => %s%s", i == 0 ? "    generic map (" : "", length, setting,
                setting + length + 1, i + 1 < generics->count ? ", " : ")\n");
    }
    const char *before = "    port map (\n      ";
    for (size_t i = 0; i < plan->signals.count; i++) {
        for (size_t place = 0; place < plan->signals.items[i]->ports.count;
             place++, before = ",\n      ") {
            fputs(before, out);
            write_association(out, plan->signals.items[i], place);
        }
    }
    fputs("\n    );\nend architecture;\n", out);
}

bool write_vhdl_socket(FILE *out, const plan_t *plan, strlist_t *adapters, error_info_t *error) {
    if (!check(plan, error)) {
        return false;
    }
    write_entity(out, plan);
    fputs("  clk_level <= osc and clk_in;\n", out);
    for (role_t role = 0; role < ROLE_HALF_BIAS; role++) {
        const signal_t *signal = plan->with[role];
        if (signal != NULL && signal->inverted &&
            signal->ports.items[0]->direction == SOCKET_INPUT) {
            fprintf(out, "  dut_%s <= not %s;\n", plan_role_name(role), plan_role_name(role));
        }
    }
    for (line_t line = 0; line < LINE_COUNT; line++) {
        write_line(out, plan, line, adapters);
    }
    fputs("  pad_fault <= (osc and (clk_low or clk_high)) & sync_high & sda_high;\n  bp <= lcd(7 "
          "downto 0);\n  s <= lcd(lcd'high downto 8);\n  half_bias <= ",
          out);
    write_level(out, plan, ROLE_HALF_BIAS, "'0'");
    fputs(";\n", out);
    write_instance(out, plan);
    return true;
}
