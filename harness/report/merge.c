#include "harness/report/merge.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/report/coverage.h"
#include "harness/verdict/naming.h"

typedef struct {
    const char *path;
    json_t *root;
    int64_t index, count;
} piece_t;

typedef struct {
    int64_t place;
    json_t *run;
} placed_run_t;

static bool has_only(const json_t *array, json_type type) {
    bool good = json_is_array(array);
    for (size_t i = 0; i < json_array_size(array); i++) {
        good &= json_typeof(json_array_get(array, i)) == type;
    }
    return good;
}

static bool is_well_formed(const piece_t *piece) {
    const json_t *root = piece->root;
    const json_t *places = json_object_get(json_object_get(root, "shard"), "places");
    report_t trial = {0};
    bool good = report_read(&trial, json_deep_copy(root)) && has_only(places, JSON_INTEGER) &&
                json_array_size(places) == trial.outcome.runs.count &&
                has_only(json_object_get(root, "waivers"), JSON_STRING) &&
                has_only(json_object_get(root, "problems"), JSON_OBJECT) && piece->index >= 1 &&
                piece->index <= piece->count;
    report_free(&trial);
    return good;
}

/* An editor may have put a byte order mark in front. */
static json_t *read_json(const char *path, error_info_t *error) {
    FILE *file = fopen(path, "re");
    if (file == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
        return NULL;
    }
    int byte = getc(file);
    for (const char *mark = "\ufeff"; *mark != '\0' && byte == (uint8_t)*mark; mark++) {
        byte = getc(file);
    }
    ungetc(byte, file);
    json_error_t syntax;
    json_t *root = json_loadf(file, JSON_ALLOW_NUL, &syntax);
    fclose(file);
    if (root == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s:%d: not a JSON report: %s", path, syntax.line,
                  syntax.text);
    }
    return root;
}

static bool load(piece_t *piece, const char *path, error_info_t *error) {
    *piece = (piece_t){.path = path, .root = read_json(path, error)};
    if (piece->root == NULL) {
        return false;
    }
    const json_t *shard = json_object_get(piece->root, "shard");
    piece->index = report_number(shard, "index");
    piece->count = report_number(shard, "count");
    int64_t format = report_number(piece->root, "format");
    if (format > REPORT_FORMAT) {
        return error_set(error, STATUS_BAD_INPUT, "%s: written by a later lcdcosim", path);
    }
    if (format == REPORT_FORMAT && shard == NULL) {
        return error_set(error, STATUS_BAD_INPUT, "%s: not a shard: written without --shard", path);
    }
    return (format == REPORT_FORMAT && is_well_formed(piece)) ||
           error_set(error, STATUS_BAD_INPUT, "%s: not a report of lcdcosim", path);
}

/* What all shards of one job have in common. */
static json_t *identity(const piece_t *piece) {
    static const char *const own[] = {"verdict", "problems", "rules",  "runs",
                                      "shard",   "totals",   "causes", "advisories"};
    const json_t *shard = json_object_get(piece->root, "shard");
    json_t *common = json_copy(piece->root);
    for (size_t i = 0; i < COUNT_OF(own); i++) {
        json_object_del(common, own[i]);
    }
    json_t *design = json_copy(json_object_get(common, "design"));
    json_object_del(design, "access");
    json_object_set_new(common, "design", design);
    json_object_set_new(common, "coverage",
                        json_boolean(json_object_get(common, "coverage") != NULL));
    json_object_set_new(common, "number of shards", json_integer(piece->count));
    json_object_set(common, "design or inputs", json_object_get(shard, "job"));
    return common;
}

static const char *first_difference(json_t *one, const json_t *other) {
    const char *key;
    json_t *value;
    json_object_foreach(one, key, value) {
        if (!json_equal(value, json_object_get(other, key))) {
            return key;
        }
    }
    return NULL;
}

static bool check_same_job(const piece_t *first, const piece_t *piece, error_info_t *error) {
    json_t *one = identity(first);
    json_t *other = identity(piece);
    const char *key = first_difference(one, other);
    key = key != NULL ? key : first_difference(other, one);
    if (key != NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s belongs to another job than %s: they differ in %s",
                  piece->path, first->path, key);
    }
    json_decref(one);
    json_decref(other);
    return key == NULL;
}

static int by_index(const void *one, const void *other) {
    const piece_t *a = one;
    const piece_t *b = other;
    return a->index != b->index ? (a->index < b->index ? -1 : 1) : strcmp(a->path, b->path);
}

static bool check_complete(piece_t *pieces, size_t count, error_info_t *error) {
    qsort(pieces, count, sizeof *pieces, by_index);
    for (size_t i = 1; i < count; i++) {
        if (pieces[i].index == pieces[i - 1].index) {
            return error_set(error, STATUS_BAD_INPUT,
                             "shard %" PRId64 "/%" PRId64 " is given twice: %s and %s",
                             pieces[i].index, pieces[i].count, pieces[i - 1].path, pieces[i].path);
        }
    }
    size_t present = 0;
    while (present < count && pieces[present].index == (int64_t)present + 1) {
        present++;
    }
    return (int64_t)count == pieces[0].count ||
           error_set(error, STATUS_BAD_INPUT,
                     "shard %zu/%" PRId64 " is missing: only %zu of the reports %s given",
                     present + 1, pieces[0].count, count, count == 1 ? "is" : "are");
}

static int by_place(const void *one, const void *other) {
    const placed_run_t *a = one;
    const placed_run_t *b = other;
    return a->place < b->place ? -1 : a->place > b->place;
}

static json_t *join_runs(const piece_t *pieces, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += json_array_size(json_object_get(pieces[i].root, "runs"));
    }
    placed_run_t *placed = memory_new(total, sizeof *placed);
    placed_run_t *next = placed;
    for (size_t i = 0; i < count; i++) {
        const json_t *runs = json_object_get(pieces[i].root, "runs");
        const json_t *places = json_object_get(json_object_get(pieces[i].root, "shard"), "places");
        for (size_t j = 0; j < json_array_size(runs); j++) {
            *next++ = (placed_run_t){json_integer_value(json_array_get(places, j)),
                                     json_array_get(runs, j)};
        }
    }
    qsort(placed, total, sizeof *placed, by_place);
    json_t *joined = json_array();
    for (size_t i = 0; i < total; i++) {
        json_array_append(joined, placed[i].run);
    }
    free(placed);
    return joined;
}

static void unite(json_t *into, const json_t *from) {
    for (size_t i = 0; i < json_array_size(from); i++) {
        bool known = false;
        for (size_t j = 0; j < json_array_size(into); j++) {
            known |= json_equal(json_array_get(into, j), json_array_get(from, i));
        }
        if (!known) {
            json_array_append(into, json_array_get(from, i));
        }
    }
}

/* Adds each integer in the nested object `from` to the one at the same place in `into`. */
static void add_counts(json_t *into, json_t *from) {
    const char *key;
    json_t *added;
    json_object_foreach(from, key, added) {
        json_t *present = json_object_get(into, key);
        if (json_is_object(present)) {
            add_counts(present, added);
        } else if (json_is_integer(present)) {
            uint64_t sum =
                (uint64_t)json_integer_value(present) + (uint64_t)json_integer_value(added);
            json_integer_set(present, sum <= INT64_MAX ? (json_int_t)sum : INT64_MAX);
        } else if (present == NULL) {
            json_object_set(into, key, added);
        }
    }
}

static json_t *join(const piece_t *pieces, size_t count) {
    json_t *root = json_copy(pieces[0].root);
    json_object_set_new(root, "runs", join_runs(pieces, count));
    json_object_del(root, "shard");
    for (size_t i = 1; i < count; i++) {
        unite(json_object_get(root, "problems"), json_object_get(pieces[i].root, "problems"));
        add_counts(json_object_get(root, "coverage"), json_object_get(pieces[i].root, "coverage"));
        if (json_object_get(pieces[i].root, "totals") != NULL) {
            add_counts(report_member(root, "totals"), json_object_get(pieces[i].root, "totals"));
        }
    }
    return root;
}

bool report_merge(report_t *report, const char *const *paths, size_t count, error_info_t *error) {
    piece_t *pieces = memory_new(count, sizeof *pieces);
    bool good = count > 0 || error_set(error, STATUS_BAD_INPUT, "no report is given to merge");
    for (size_t i = 0; good && i < count; i++) {
        good = load(&pieces[i], paths[i], error) && check_same_job(&pieces[0], &pieces[i], error);
    }
    good = good && check_complete(pieces, count, error) && report_read(report, join(pieces, count));
    if (good) {
        const job_outcome_t *outcome = &report->outcome;
        naming_from_runs(outcome->runs.items, outcome->runs.count, outcome->part, outcome->waived,
                         true);
    }
    for (size_t i = 0; i < count; i++) {
        json_decref(pieces[i].root);
    }
    free(pieces);
    return good;
}
