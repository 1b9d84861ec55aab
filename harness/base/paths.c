#include "harness/base/paths.h"

#include <errno.h>
#include <ftw.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness/base/memory.h"

static bool holds_bundle(const char *folder) {
    char *marker = memory_format("%s/harness/sim/runtime", folder);
    bool found = access(marker, F_OK) == 0;
    free(marker);
    return found;
}

char *paths_bundled(const char *relative) {
    char *folder = realpath("/proc/self/exe", NULL);
    char *found = NULL;
    for (char *slash; found == NULL && folder != NULL && (slash = strrchr(folder, '/')) != NULL;) {
        *slash = '\0';
        char *installed = memory_format("%s/share/lcdcosim", folder);
        if (holds_bundle(installed)) {
            found = memory_format("%s/%s", installed, relative);
        } else if (holds_bundle(folder)) {
            found = memory_format("%s/%s", folder, relative);
        }
        free(installed);
    }
    free(folder);
    return found != NULL ? found : memory_format("/usr/share/lcdcosim/%s", relative);
}

const char *paths_temporary(void) {
    const char *folder = getenv("TMPDIR");
    return folder != NULL && *folder != '\0' ? folder : "/tmp";
}

bool paths_has_ending(const char *path, const char *ending) {
    size_t length = strlen(path);
    size_t ending_length = strlen(ending);
    return length >= ending_length && strcasecmp(path + length - ending_length, ending) == 0;
}

bool paths_make_folder(const char *path, error_info_t *error) {
    char *partial = memory_format("%s/", path);
    bool made = true;
    for (char *slash = strchr(partial + 1, '/'); made && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST) {
            made = error_set(error, STATUS_BAD_INPUT, "%s: cannot make the folder: %s", partial,
                             strerror(errno));
        }
        *slash = '/';
    }
    free(partial);
    return made;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
    (void)info;
    (void)type;
    (void)walk;
    remove(path);
    return 0;
}

void paths_remove_tree(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool paths_is_standard_output(const char *path) {
    return path != NULL && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

/* One spelling for a file that need not exist yet. */
static char *full_path(const char *path) {
    char *copy = memory_format("%s", path);
    char *folder = realpath(dirname(copy), NULL);
    const char *slash = strrchr(path, '/');
    char *full = folder != NULL ? memory_format("%s/%s", folder, slash != NULL ? slash + 1 : path)
                                : memory_format("%s", path);
    free(folder);
    free(copy);
    return full;
}

bool paths_same_file(const char *one, const char *other) {
    if (paths_is_standard_output(one) || paths_is_standard_output(other)) {
        return paths_is_standard_output(one) && paths_is_standard_output(other);
    }
    struct stat info[2];
    if (stat(one, &info[0]) == 0 && stat(other, &info[1]) == 0) {
        /* Any number of outputs may go to /dev/null. */
        return info[0].st_dev == info[1].st_dev && info[0].st_ino == info[1].st_ino &&
               !S_ISCHR(info[0].st_mode);
    }
    char *paths[] = {full_path(one), full_path(other)};
    bool same = strcmp(paths[0], paths[1]) == 0;
    free(paths[0]);
    free(paths[1]);
    return same;
}

/* An absolute path without links, with a slash after every name. Its last names need not exist. */
static char *resolved(const char *path) {
    char *real = realpath(*path != '\0' ? path : ".", NULL);
    if (real != NULL) {
        char *full = memory_format("%s%s", real, real[1] != '\0' ? "/" : "");
        free(real);
        return full;
    }
    char *copies[] = {memory_format("%s", path), memory_format("%s", path)};
    const char *parent = dirname(copies[0]);
    char *above = strcmp(parent, path) != 0 ? resolved(parent) : memory_format("/");
    const char *name = basename(copies[1]);
    char *full =
        strcmp(name, ".") == 0 ? memory_format("%s", above) : memory_format("%s%s/", above, name);
    free(above);
    free(copies[0]);
    free(copies[1]);
    return full;
}

char *paths_relative(const char *folder, const char *path) {
    char *from = resolved(folder);
    char *to = resolved(path);
    size_t common = 0;
    for (size_t i = 0; from[i] != '\0' && from[i] == to[i]; i++) {
        common = from[i] == '/' ? i + 1 : common;
    }
    char *way = memory_format("%s", to + common);
    for (const char *slash = from + common; (slash = strchr(slash, '/')) != NULL; slash++) {
        char *longer = memory_format("../%s", way);
        free(way);
        way = longer;
    }
    char *result = memory_format("%s%.*s",
                                 *way == '.'    ? ""
                                 : *way == '\0' ? "."
                                                : "./",
                                 (int)strlen(way) - (*way != '\0'), way);
    free(way);
    free(to);
    free(from);
    return result;
}
