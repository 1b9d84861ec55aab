/* The cache, and what is left when a process is killed. Icarus builds fastest, so most use it. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/base/spawn.h"
#include "tests/sim/rig.h"

enum { PAUSE_US = 10000 };

static void use_own_cache(void) {
    setenv("LCDCOSIM_CACHE", scratch_path("the cache"), 1);
}

TestSuite(cache, .init = rig_set_deadline);

/* Whether a build had to compile anything, as it says on stderr. */
static bool compiles(sim_options_t options) {
    const char *path = scratch_path(scratch_keep(memory_format("stderr-%d", getpid())));
    int saved = dup(STDERR_FILENO);
    int said = creat(path, S_IRWXU);
    dup2(said, STDERR_FILENO);
    options.quiet = false;
    sim_design_free(sim_build(&options, &(error_info_t){0}));
    dup2(saved, STDERR_FILENO);
    close(saved);
    close(said);
    return strstr(file_text(path), "building the design") != NULL;
}

static void check(sim_options_t options, bool cached, uint64_t segments) {
    cr_assert_eq(compiles(options), !cached);
    rig_t rig = rig_open(options, (sim_start_t){0});
    cr_assert_eq(rig.outputs->value.s[0], segments);
    rig_close(&rig);
}

Test(cache, whatever_a_build_read_is_part_of_its_key) {
    use_own_cache();
    sim_options_t options = rig_socket(
        WAY_ICARUS, "top.v", "`include \"n.vh\"\nwire [7:0] m;\npart p (m);\nassign s = `N + m;");
    scratch_write("near/other.vh", "");
    scratch_write("far/n.vh", "`define N 1\n");
    scratch_write("lib/part.v", "module part (output [7:0] m); assign m = 10; endmodule\n");
    options.includes = LIST(scratch_path("near"), scratch_path("far"));
    options.file_lists = LIST(scratch_write("list.f", "-y lib\n"));
    check(options, false, 11);
    scratch_write("far/n.vh", "`define N 1\n");
    check(options, true, 11);
    scratch_write("far/n.vh", "`define N 2\n");
    check(options, false, 12);
    scratch_write("lib/part.v", "module part (output [7:0] m); assign m = 20; endmodule\n");
    check(options, false, 22);
    scratch_write("near/n.vh", "`define N 3\n");
    check(options, false, 23);
    options.defines = LIST("UNUSED");
    check(options, false, 23);
    check(options, true, 23);
}

Test(cache, verilator_rebuilds_for_an_included_file) {
    sim_options_t options = rig_socket(WAY_DIRECT, "top.v", "`include \"body.vh\"");
    scratch_write("body.vh", "assign s = 1;\n");
    check(options, false, 1);
    check(options, true, 1);
    scratch_write("body.vh", "assign s = 2;\n");
    check(options, false, 2);
}

Test(cache, of_several_processes_one_builds) {
    use_own_cache();
    sim_options_t options = rig_options(WAY_ICARUS);
    pid_t children[4];
    for (size_t index = 0; index < COUNT_OF(children); index++) {
        children[index] = fork();
        if (children[index] == 0) {
            _exit(compiles(options));
        }
    }
    int builders = 0;
    for (size_t index = 0; index < COUNT_OF(children); index++) {
        builders += spawn_wait(children[index]);
    }
    cr_assert_eq(builders, 1);
    cr_assert_not(compiles(options));
}

static void check_root(const char *expected) {
    sim_design_t *design = rig_build(rig_socket(WAY_ICARUS, "top.v", ""));
    ASSERT_CONTAINS(sim_facts(design)->cache_folder, expected);
    sim_design_free(design);
}

Test(cache, the_folder_comes_from_the_environment) {
    const char *file = scratch_write("file", "");
    setenv("LCDCOSIM_CACHE", file, 1);
    ASSERT_CONTAINS(rig_refusal(rig_options(WAY_ICARUS)), "not a writable folder");
    unsetenv("LCDCOSIM_CACHE");
    setenv("XDG_CACHE_HOME", scratch_path("xdg"), 1);
    setenv("HOME", scratch_path("home"), 1);
    check_root("/xdg/lcdcosim/");
    unsetenv("XDG_CACHE_HOME");
    check_root("/home/.cache/lcdcosim/");
    setenv("HOME", file, 1);
    setenv("TMPDIR", scratch_folder(), 1);
    check_root(scratch_path("lcdcosim-"));
}

/* Orphans become this process's children, so the wait ends only when every one has died. */
static void kill_and_outlive(pid_t child, const char *sign_of_life) {
    while (!file_exists(sign_of_life)) {
        cr_assert_eq(waitpid(child, NULL, WNOHANG), 0, "it ended by itself");
        usleep(PAUSE_US);
    }
    kill(child, SIGKILL);
    int ended = 0;
    while (wait(NULL) > 0) {
        ended++;
    }
    cr_assert_gt(ended, 1);
}

Test(cache, a_killed_build_leaves_no_compiler_and_no_entry) {
    use_own_cache();
    sim_options_t options = rig_socket(WAY_ICARUS, "top.v", "assign s = 7;");
    const char *compiler = scratch_write("bin/gcc", "#!/bin/sh\necho half > lcdcosim.vpi\n"
                                                    "sleep 1000 &\ntouch \"$STARTED\"\nwait\n");
    chmod(compiler, S_IRWXU);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t child = fork();
    if (child == 0) {
        setenv("PATH", memory_format("%s:%s", scratch_path("bin"), getenv("PATH")), 1);
        setenv("STARTED", scratch_path("started"), 1);
        _exit(sim_build(&options, &(error_info_t){0}) != NULL);
    }
    kill_and_outlive(child, scratch_path("started"));
    check(options, false, 7);
}

Test(cache, a_spinning_simulator_dies_with_its_worker) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (way_t way = WAY_ICARUS; way < WAY_COUNT; way++) {
        sim_design_t *design = rig_build(rig_options(way));
        const char *started = scratch_path(way == WAY_ICARUS ? "icarus" : "ghdl");
        pid_t child = fork();
        if (child == 0) {
            error_info_t error = {0};
            sim_progress_t progress;
            sim_start_t start = {.device_count = 1, .mutant = FLAW_SPIN};
            sim_t *sim = sim_open(design, &start, &(sim_inputs_t){0}, &error);
            bool running = sim != NULL && sim_advance(sim, 10, &progress, &error) &&
                           sim_set(sim, &(sim_inputs_t){SIM_RST_N}, &progress, &error);
            while (running && sim_advance(sim, 9000, &progress, &error)) {
                if (sim_outputs(sim)->value.bp == 2) {
                    mkdir(started, S_IRWXU);
                }
            }
            _exit(EXIT_FAILURE);
        }
        kill_and_outlive(child, started);
        sim_design_free(design);
    }
}
