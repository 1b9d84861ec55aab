/* make install, make uninstall and make deb. */
#include <stdio.h>

#include "tests/package/installation.h"

static outcome_t uninstall(const char *prefix) {
    return make_target("uninstall", FORMAT("PREFIX=%s", prefix), "DESTDIR=");
}

Test(install, the_command_uses_its_own_files_wherever_the_prefix_is_moved) {
    cr_assert_eq(rename(install_in_scratch(), scratch_path("moved")), 0);
    const char *const *run =
        ARGUMENTS(scratch_path("moved/bin/lcdcosim"), "run", "--glass", "seven-segment",
                  scratch_path("moved/share/doc/lcdcosim/examples/digits.vec"));
    ASSERT_STATUS(command_run(scratch_folder(), run), 0);

    cr_assert_eq(remove(scratch_path("moved/share/lcdcosim/glass/seven-segment.glass")), 0);
    ASSERT_REFUSED(command_run(scratch_folder(), run), "seven-segment");
}

Test(install, holds_every_bundled_path_that_the_source_names) {
    const char *prefix = install_in_scratch();
    outcome_t names = PROGRAM("grep", "-rhoP", "_bundled\\((key, )?\"\\K[^\"]+", "harness");
    ASSERT_CONTAINS(names.out, "templates\n");
    char *rest = (char *)names.out;
    for (const char *name; (name = strtok_r(rest, "\n", &rest)) != NULL;) {
        const char *installed = FORMAT("%s/share/lcdcosim/%s", prefix, name);
        ASSERT_STATUS(PROGRAM("diff", "-r", name, installed), 0);
    }
}

Test(install, the_fusesoc_core_has_this_version_and_all_of_the_rtl) {
    const char *core = file_text("lcdcosim.core");
    ASSERT_CONTAINS(core, "::lcdcosim:" LCDCOSIM_VERSION "\n");
    char *rest = (char *)PROGRAM("find", "rtl", "-maxdepth", "1", "-name", "*.v").out;
    ASSERT_CONTAINS(rest, "rtl/lcdcosim_socket.v\n");
    for (const char *path; (path = strtok_r(rest, "\n", &rest)) != NULL;) {
        ASSERT_CONTAINS(core, FORMAT("- %s\n", path));
    }
}

Test(install, destdir_is_named_in_no_file) {
    const char *stage = scratch_path("stage");
    ASSERT_STATUS(make_target("install", "PREFIX=/opt/lcd", FORMAT("DESTDIR=%s", stage)), 0);
    cr_assert(file_exists(scratch_path("stage/opt/lcd/share/lcdcosim/lcdcosim.core")));
    ASSERT_STATUS(PROGRAM("grep", "-rF", stage, stage), 1);
}

Test(install, drops_the_files_of_an_earlier_release) {
    const char *old = scratch_write("prefix/share/lcdcosim/rtl/old.v", "");
    scratch_write("prefix/share/lcdcosim/installed-files", "share/lcdcosim/rtl/old.v\n");
    install_in_scratch();
    cr_assert_not(file_exists(old));
}

Test(uninstall, removes_what_was_installed_and_nothing_else) {
    const char *prefix = install_in_scratch();
    const char *own = scratch_write("prefix/share/lcdcosim/glass/own.glass", "");
    ASSERT_STATUS(uninstall(prefix), 0);
    cr_assert_str_eq(PROGRAM("find", prefix, "-type", "f").out, FORMAT("%s\n", own));

    outcome_t again = uninstall(prefix);
    ASSERT_STATUS(again, 2);
    ASSERT_CONTAINS(again.err, "nothing that make install put there");
}

Test(deb, names_what_a_run_needs_and_holds_the_licence) {
    const char *deb = scratch_path("lcdcosim.deb");
    ASSERT_STATUS(make_target("deb", FORMAT("DEB=%s", deb), "PREFIX=/ignored"), 0);
    const char *depends = PROGRAM("dpkg-deb", "--field", deb, "Depends").out;
    ASSERT_CONTAINS(depends, "libjansson4");
    ASSERT_CONTAINS(depends, "verilator");

    ASSERT_STATUS(PROGRAM("dpkg-deb", "--extract", deb, scratch_path("root")), 0);
    outcome_t version = PROGRAM(scratch_path("root/usr/bin/lcdcosim"), "--version");
    cr_assert_str_eq(version.out,
                     FORMAT("lcdcosim %s", PROGRAM("dpkg-deb", "--field", deb, "Version").out));
    const char *copyright = file_text(scratch_path("root/usr/share/doc/lcdcosim/copyright"));
    cr_assert_str_eq(copyright, file_text("LICENSE"));
}
