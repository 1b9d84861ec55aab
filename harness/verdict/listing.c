#include "harness/verdict/listing.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/text.h"

enum { LINES_BEFORE = 24, LINES_AFTER = 3, LONGEST_LINE = 400 };

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (size_t)(slash + 1 - path) : 0;
}

/* An included file's name stands to the input's name as its path does to the input's path. */
static char *path_of(const char *name, const stimulus_input_t *input) {
    size_t shared = folder_length(input->name);
    if (strcmp(name, input->name) == 0) {
        return memory_format("%s", input->path);
    }
    if (strncmp(name, input->name, shared) != 0 || name[shared] == '/') {
        return memory_format("%s", name);
    }
    return memory_format("%.*s%s", (int)folder_length(input->path), input->path, name + shared);
}

static void copy_lines(run_result_t *run, text_t *text, error_info_t *error) {
    int64_t middle = run->mismatch->line;
    for (text_line_t line;
         text_read(text, &line, error) && (int64_t)line.number <= middle + LINES_AFTER;) {
        if ((int64_t)line.number >= middle - LINES_BEFORE) {
            char *shown = memory_format("%.*s%s", LONGEST_LINE, line.chars,
                                        line.length > LONGEST_LINE ? "..." : "");
            LIST_ADD(&run->arena, run->mismatch->listing,
                     RESULT_NEW(run, result_line_t, (int64_t)line.number, result_text(run, shown)));
            free(shown);
        }
    }
}

void listing_add(run_result_t *run, const stimulus_input_t *input) {
    /* A capture's lines mean nothing to a reader. */
    if (run->mismatch == NULL || run->mismatch->line <= 0 ||
        (input->text == NULL && !paths_has_ending(input->path, ".vec"))) {
        return;
    }
    const char *name = run->mismatch->file;
    char *path = path_of(name, input);
    error_info_t ignored = {0}; /* the failure stands without its listing */
    text_t *text = NULL;
    struct stat info;
    if (input->text != NULL && strcmp(name, input->name) == 0) {
        text = text_open_memory(input->text, strlen(input->text), name);
    } else if (stat(path, &info) == 0 && S_ISREG(info.st_mode)) { /* a pipe reads only once */
        text = text_open(path, name, &ignored);
    }
    if (text != NULL) {
        copy_lines(run, text, &ignored);
    }
    text_close(text);
    free(path);
}
