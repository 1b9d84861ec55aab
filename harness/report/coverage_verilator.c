/* Reads Verilator's coverage file. Each point is a line, C 'FIELDS' COUNT, where a field is the
 * byte 1, a key, the byte 2 and a value. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"
#include "harness/report/coverage.h"

typedef struct {
    const char *file, *line, *column, *page, *comment;
    const char *span; /* the lines of a block, such as 12-14,16 */
    json_int_t count;
} point_t;

static bool parse(char *text, point_t *point) {
    static const char *const keys[] = {"f", "l", "n", "page", "o", "S"};
    *point = (point_t){"", "", "", "", "", "", 0};
    const char **const values[] = {&point->file, &point->line,    &point->column,
                                   &point->page, &point->comment, &point->span};
    char *end = strrchr(text, '\'');
    if (strncmp(text, "C '", 3) != 0) {
        return false;
    }
    *end = '\0';
    point->count = strtoll(end + 1, NULL, 10);
    for (char *field; (field = strsep(&text, "\1")) != NULL;) {
        const char *key = strsep(&field, "\2");
        for (size_t i = 0; field != NULL && i < COUNT_OF(keys); i++) {
            *values[i] = strcmp(key, keys[i]) == 0 ? field : *values[i];
        }
    }
    return true;
}

static void add_count(json_t *lines, const char *line, const char *name, json_int_t count) {
    json_t *points = report_member(lines, line);
    json_t *sum = json_object_get(points, name);
    if (sum != NULL) {
        json_integer_set(sum, json_integer_value(sum) + count);
    } else {
        json_object_set_new(points, name, json_integer(count));
    }
}

static void add_block(json_t *lines, const point_t *point) {
    char *name = memory_format("%s:%s %s", point->line, point->column, point->comment);
    for (const char *next = *point->span != '\0' ? point->span : point->line; *next != '\0';) {
        char *end = NULL;
        uint64_t first = strtoull(next, &end, 10);
        uint64_t last = *end == '-' ? strtoull(end + 1, &end, 10) : first;
        for (uint64_t line = first; line <= last; line++) {
            char number[24];
            snprintf(number, sizeof number, "%ju", (uintmax_t)line);
            add_count(lines, number, name, point->count);
        }
        next = end + (*end != '\0');
    }
    free(name);
}

/* Verilator writes an awkward byte as % and two hex digits, with FFFFFF before them if it is
 * negative as a char. A path below the current folder is made relative, so that shards from
 * checkouts in different places agree. */
static json_t *path_of(const char *written, const char *folder) {
    char *path = memory_new(strlen(written) + 1, 1);
    for (char *out = path; *written != '\0'; out++) {
        bool escaped = *written == '%' && strspn(written + 1, "0123456789ABCDEF") >= 2;
        *out = *written++;
        if (escaped) {
            written += strncmp(written, "FFFFFF", 6) == 0 && strlen(written) >= 8 ? 6 : 0;
            *out = (char)strtol((char[]){written[0], written[1], '\0'}, NULL, 16);
            written += 2;
        }
    }
    size_t length = folder != NULL ? strlen(folder) : 0;
    bool below = length > 0 && strncmp(path, folder, length) == 0 && path[length] == '/';
    json_t *name = plain_json(below ? path + length + 1 : path);
    free(path);
    return name;
}

void coverage_take_verilator(json_t *root, const char *path) {
    json_t *files = report_member(report_member(root, "coverage"), "files");
    FILE *stream = fopen(path, "re");
    if (stream == NULL) {
        return;
    }
    char *folder = getcwd(NULL, 0);
    char *text = NULL;
    point_t point;
    for (size_t capacity = 0; getline(&text, &capacity, stream) > 0;) {
        if (parse(text, &point)) {
            json_t *name = path_of(point.file, folder);
            json_t *file = report_member(files, json_string_value(name));
            json_decref(name);
            if (strncmp(point.page, "v_toggle", strlen("v_toggle")) == 0) {
                add_count(report_member(file, "toggles"), point.line, point.comment, point.count);
            } else {
                add_block(report_member(file, "lines"), &point);
            }
        }
    }
    free(text);
    free(folder);
    fclose(stream);
}
