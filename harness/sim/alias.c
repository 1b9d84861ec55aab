#include "harness/sim/alias.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"

void alias_open(alias_t *alias, const char *folder) {
    *alias = (alias_t){.folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
}

/* The links' own folder may have a space too, so it is reached through its descriptor. */
static const char *add_link(alias_t *alias, const char *path, const char *original) {
    char *target = realpath(path, NULL);
    char *process = realpath("/proc/self", NULL);
    const char *ending = strrchr(basename(path), '.');
    char *name = memory_format("link%zu_%s", alias->links.count,
                               ending != NULL && strchr(ending, ' ') == NULL ? ending : "");
    bool linked = target != NULL && process != NULL && symlinkat(target, alias->folder, name) == 0;
    if (linked) {
        strlist_add(&alias->links, "%s/fd/%d/%s", process, alias->folder, name);
        strlist_add(&alias->paths, "%s", original);
    }
    free(name);
    free(process);
    free(target);
    return linked ? alias->links.items[alias->links.count - 1] : path;
}

strlist_t alias_paths(alias_t *alias, const strlist_t *paths, const alias_t *copies) {
    strlist_t result = {0};
    for (size_t index = 0; index < paths->count; index++) {
        const char *path = paths->items[index];
        /* Verilator would also take $ for the start of a variable. */
        bool awkward = strpbrk(path, " \t\"$") != NULL || strlist_has(&copies->links, path);
        char *original = alias_restore(copies, path, false);
        strlist_add(&result, "%s", awkward ? add_link(alias, path, original) : path);
        free(original);
    }
    return result;
}

char *alias_restore(const alias_t *alias, const char *text, bool quoted) {
    char *result = memory_format("%s", text);
    for (size_t index = 0; index < alias->links.count; index++) {
        const char *link = alias->links.items[index];
        strlist_t pieces = {0};
        const char *rest = result;
        for (const char *found; (found = strstr(rest, link)) != NULL; rest = found + strlen(link)) {
            strlist_add(&pieces, "%.*s", (int)(found - rest), rest);
            for (const char *letter = alias->paths.items[index]; *letter != '\0'; letter++) {
                strlist_add(&pieces, quoted ? "\\%03o" : "%c", (unsigned char)*letter);
            }
        }
        strlist_add(&pieces, "%s", rest);
        free(result);
        result = strlist_join(&pieces, "");
        strlist_free(&pieces);
    }
    return result;
}

void alias_restore_error(const alias_t *alias, error_info_t *error) {
    char *message = alias_restore(alias, error->message, false);
    snprintf(error->message, sizeof error->message, "%s", message);
    free(message);
}

bool alias_restore_code(const alias_t *alias, const char *folder, error_info_t *error) {
    strlist_t files = {0};
    if (alias->links.count > 0) {
        strlist_add_files(&files, folder, ".cpp");
    }
    bool saved = true;
    for (size_t index = 0; saved && index < files.count; index++) {
        char *text = strlist_read_file(files.items[index], NULL);
        char *restored = alias_restore(alias, text != NULL ? text : "", true);
        saved = strlist_save_line(restored, folder, basename(files.items[index]), error);
        free(restored);
        free(text);
    }
    strlist_free(&files);
    return saved;
}

void alias_close(alias_t *alias) {
    for (size_t index = 0; index < alias->links.count; index++) {
        unlink(alias->links.items[index]);
    }
    close(alias->folder);
    strlist_free(&alias->links);
    strlist_free(&alias->paths);
}
