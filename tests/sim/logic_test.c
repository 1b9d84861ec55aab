/* Whatever does not follow from a design's variables and inputs is found, and nothing else. */
#include <stdlib.h>

#include "harness/sim/logic.h"
#include "harness/sim/verilator.h"
#include "harness/sim/verilator_tree.h"
#include "tests/sim/rig.h"

TestSuite(logic, .init = rig_set_deadline);

#define PUBLIC "/* verilator public_flat_rw */"

/* Returns "" if there is none. */
static const char *obstacle_in(const char *body) {
    const char *text = scratch_keep(memory_format(
        "module top (input clk);\n"
        "logic scl " PUBLIC ", sda " PUBLIC ", clk_in " PUBLIC ", sync_in " PUBLIC ";\n"
        "logic [31:0] outs " PUBLIC ";\n"
        "wire [3:0] pins = {scl, sda, clk_in, sync_in};\n%s\nendmodule\n",
        body));
    strlist_t command = {0};
    strlist_add(&command, "%s", scratch_keep(verilator_program()));
    strlist_split(&command, "-Wno-fatal --timing --assert --prefix Vdesign --l2-name w -Mdir");
    strlist_add(&command, "%s", scratch_folder());
    strlist_add(&command, "%s", scratch_write("top.sv", text));
    json_t *tree = verilator_tree(&command, scratch_folder(), scratch_folder());
    cr_assert_not_null(tree, "%s\n%s", body, file_text(scratch_path("tool.log")));
    logic_t logic;
    char *place = NULL;
    char *obstacle = logic_translate(&logic, tree, NULL, &place);
    free(place);
    logic_free(&logic);
    json_decref(tree);
    strlist_free(&command);
    return obstacle != NULL ? scratch_keep(obstacle) : "";
}

#define CLOCKED "always @(posedge clk) "

Test(logic, hidden_state_and_hidden_inputs_are_obstacles) {
    static const char *const cases[][2] = {
        {CLOCKED "outs <= $time;", "$time"},
        {CLOCKED "outs <= $realtime > 5.0;", "$realtime"},
        {CLOCKED "outs <= $random;", "$random"},
        {CLOCKED "outs <= $urandom_range(9);", "$urandom"},
        {CLOCKED "outs <= #3 scl;", "a delay"},
        {"assign #3 outs = scl;", "a delay"},
        {"wire #3 late; assign late = scl; assign outs = late;", "a delay"},
        {"initial #1000 outs = 1;", "a delay"},
        {"initial begin @(posedge scl); outs = 1; end", "a wait"},
        {"import \"DPI-C\" function int rand_r(int x);" CLOCKED "outs <= rand_r(1);", "DPI"},
        {CLOCKED "outs <= $c32(\"rand()\");", "$c"},
        {CLOCKED "$c(\"rand();\");", "$c"},
        {"int q[$];" CLOCKED "begin q.push_back(1); outs <= q.size() == 999; end", "a queue"},
        {"int m[int];" CLOCKED "begin m[0] = m[0] + 1; outs <= m[0] == 999; end", "a queue"},
        {"string t;" CLOCKED "begin t = scl ? \"a\" : \"b\"; outs <= t == \"a\"; end", "a string"},
        {"int f; initial f = $fopen(\"x\");" CLOCKED "$fdisplay(f, \"x\");", "a write to a file"},
        {"int f; initial f = $fopen(\"x\", \"r\");" CLOCKED "outs <= $fgetc(f);",
         "Verilator calls"},
        {"int m[2];" CLOCKED "begin $readmemh(\"x\", m); outs <= m[0]; end", "$readmem"},
        {"initial force outs = scl;", "force"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *obstacle = obstacle_in(cases[i][0]);
        cr_expect(strstr(obstacle, cases[i][1]) != NULL, "%s: '%s'", cases[i][0], obstacle);
    }
}

Test(logic, what_ordinary_designs_use_is_no_obstacle) {
    static const char *const cases[] = {
        "int m[2]; initial begin $readmemh(\"x\", m); m[1] = $random + $time; end assign outs = "
        "m[scl];",
        "initial begin $dumpfile(\"x\"); $dumpvars; if ($test$plusargs(\"v\")) $display(\"v\"); "
        "end",
        "string name = \"caf\xe9\";" CLOCKED
        "if (scl) $display(\"\xe9 %t %s %m\", $realtime, name);",
        CLOCKED "unique casez (pins) 4'b1???: outs <= 'x; 1, 2: $error(\"%d\", outs); endcase",
        CLOCKED "case (pins) inside [1:3]: outs <= $countones(pins) ** 2; default: ; endcase",
        "assert property (@(posedge clk) disable iff (sda) scl |=> $past(sda) || $stable(outs));",
        "cover property (@(posedge clk) $rose(scl));",
        "typedef enum logic [1:0] {A, B} e_t; struct packed {e_t e; logic [2:0][3:0] v;} r;" CLOCKED
        "begin r <= '{e: B, v: 5}; outs <= {<<4{outs}}; if (sda) $display(r.e); end",
        "localparam int T[2] = '{3, 5}; int m[2];" CLOCKED
        "begin m <= T; outs <= m[scl] % T[sda]; end",
        "function automatic int f(int n); int sum; while (n > 0) begin if (n == 9) break; "
        "sum += n--; end return sum; endfunction assign outs = f(pins);",
        "task t(output int o); repeat (pins) o++; endtask int v;" CLOCKED
        "begin t(v); outs <= v; end",
        CLOCKED
        "begin automatic int v = pins; int m[4]; foreach (m[i]) m[i] = v; outs <= m[scl]; end",
        "tri1 line; assign line = scl ? 1'b0 : 1'bz; bufif1 (line, sda, clk_in); assign outs = "
        "line;",
        "initial outs = 1; final $display(\"%d\", outs);",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *obstacle = obstacle_in(cases[i]);
        cr_expect_str_empty(obstacle, "%s: %s", cases[i], obstacle);
    }
}
