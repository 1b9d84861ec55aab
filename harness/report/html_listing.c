#include "harness/report/html.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/text.h"
#include "harness/report/plain.h"
#include "harness/report/report.h"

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

static json_t *lines_round(text_t *text, int64_t middle, error_info_t *error) {
    json_t *listing = json_array();
    for (text_line_t line;
         text_read(text, &line, error) && (int64_t)line.number <= middle + LINES_AFTER;) {
        if ((int64_t)line.number >= middle - LINES_BEFORE) {
            char *shown = memory_format("%.*s%s", LONGEST_LINE, line.chars,
                                        line.length > LONGEST_LINE ? "..." : "");
            json_array_append_new(listing, json_pack("{s:I,s:o}", "line", (json_int_t)line.number,
                                                     "text", plain_json(shown)));
            free(shown);
        }
    }
    return listing;
}

void html_add_listing(json_t *run, const stimulus_input_t *input) {
    json_t *mismatch = json_object_get(run, "mismatch");
    int64_t line = report_number(mismatch, "line");
    /* A capture's lines mean nothing to a reader. */
    if (line <= 0 || (input->text == NULL && !paths_has_ending(input->path, ".vec"))) {
        return;
    }
    const char *name = report_text(mismatch, "file");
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
        json_object_set_new(mismatch, "listing", lines_round(text, line, &ignored));
    }
    text_close(text);
    free(path);
}
