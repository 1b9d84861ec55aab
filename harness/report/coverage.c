#include "harness/report/coverage.h"

#include <inttypes.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"

enum { MISSED_SHOWN = 2 };

static json_t *share(size_t hit, size_t total) {
    return json_pack("{s:I,s:I}", "hit", (json_int_t)hit, "total", (json_int_t)total);
}

static json_t *conclude_group(const char *name, json_t *bins) {
    json_t *missed = json_array();
    const char *bin;
    json_t *count;
    json_object_foreach(bins, bin, count) {
        if (json_integer_value(count) == 0) {
            json_array_append_new(missed, json_string(bin));
        }
    }
    json_t *group = json_pack("{s:s}", "name", name);
    size_t total = json_object_size(bins);
    json_object_update_new(group, share(total - json_array_size(missed), total));
    json_object_set_new(group, "missed", missed);
    return group;
}

static json_t *conclude_functional(json_t *bins_by_rule) {
    json_t *groups = json_array();
    size_t hit = 0;
    size_t total = 0;
    const char *rule;
    json_t *bins;
    json_object_foreach(bins_by_rule, rule, bins) {
        json_t *group = conclude_group(rule, bins);
        hit += (size_t)report_number(group, "hit");
        total += json_object_size(bins);
        json_array_append_new(groups, group);
    }
    json_t *functional = share(hit, total);
    json_object_set_new(functional, "groups", groups);
    return functional;
}

/* A line is covered as often as the least covered of its points: an `if` needs both branches. */
static int64_t line_count(json_t *points) {
    int64_t least = INT64_MAX;
    const char *point;
    json_t *count;
    json_object_foreach(points, point, count) {
        least = json_integer_value(count) < least ? json_integer_value(count) : least;
    }
    return least;
}

typedef struct {
    size_t hit, total;
} hits_t;

static void tally_file(hits_t *lines, hits_t *toggles, const json_t *file) {
    const char *line;
    json_t *points;
    json_object_foreach(json_object_get(file, "lines"), line, points) {
        lines->hit += line_count(points) > 0;
        lines->total++;
    }
    json_object_foreach(json_object_get(file, "toggles"), line, points) {
        const char *signal;
        json_t *count;
        json_object_foreach(points, signal, count) {
            toggles->hit += json_integer_value(count) > 0;
            toggles->total++;
        }
    }
}

void coverage_conclude(json_t *root) {
    json_t *coverage = json_object_get(root, "coverage");
    json_t *bins = json_object_get(coverage, "bins");
    json_t *files = json_object_get(coverage, "files");
    if (bins != NULL) {
        json_object_set_new(coverage, "functional", conclude_functional(bins));
    }
    if (files != NULL) {
        hits_t lines = {0};
        hits_t toggles = {0};
        const char *path;
        json_t *file;
        json_object_foreach(files, path, file) {
            tally_file(&lines, &toggles, file);
        }
        json_object_set_new(coverage, "lines", share(lines.hit, lines.total));
        json_object_set_new(coverage, "toggles", share(toggles.hit, toggles.total));
    }
}

static void print_share(FILE *out, const char *indent, const char *name, const json_t *counts) {
    plain_print(out, "%s%-*s %5" PRId64 " of %" PRId64, indent, 26 - (int)strlen(indent), name,
                report_number(counts, "hit"), report_number(counts, "total"));
}

static void print_missed(FILE *out, const json_t *group) {
    const json_t *missed = json_object_get(group, "missed");
    size_t count = json_array_size(missed);
    if (count == 0) {
        return;
    }
    print_share(out, "    ", report_text(group, "name"), group);
    for (size_t i = 0; i < count && i < MISSED_SHOWN; i++) {
        plain_print(out, "%s%s", i == 0 ? ", missing: " : "; ", report_item(missed, i));
    }
    fputs(count > MISSED_SHOWN ? "; ...\n" : "\n", out);
}

void coverage_print(FILE *out, const json_t *root) {
    static const char *const kinds[][2] = {{"functional", "functional bins"},
                                           {"lines", "lines of the design"},
                                           {"toggles", "toggles of the design"}};
    const json_t *coverage = json_object_get(root, "coverage");
    if (coverage == NULL) {
        return;
    }
    fputs("Coverage\n", out);
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const json_t *counts = json_object_get(coverage, kinds[kind][0]);
        const json_t *groups = json_object_get(counts, "groups");
        if (counts != NULL) {
            print_share(out, "  ", kinds[kind][1], counts);
            fputc('\n', out);
        }
        for (size_t i = 0; i < json_array_size(groups); i++) {
            print_missed(out, json_array_get(groups, i));
        }
    }
    fputc('\n', out);
}

/* Writes a branch record for each point, and returns the sum of their counts. */
static int64_t write_branches(FILE *out, const char *line, int block, json_t *points,
                              hits_t *branches) {
    int64_t sum = 0;
    size_t branch = 0;
    const char *name;
    json_t *count;
    json_object_foreach(points, name, count) {
        int64_t taken = json_integer_value(count);
        plain_print(out, "BRDA:%s,%d,%zu,%" PRId64 "\n", line, block, branch++, taken);
        branches->hit += taken > 0;
        branches->total++;
        sum += taken;
    }
    return sum;
}

static void write_line(FILE *out, const char *line, int64_t count, hits_t *lines) {
    plain_print(out, "DA:%s,%" PRId64 "\n", line, count);
    lines->hit += count > 0;
    lines->total++;
}

/* lcov 2 demands that a line with branches has a count, which is 0 exactly when all of theirs are.
 * So a line that declares signals counts the sum of its branches, and any statements on it become
 * branches too, so that one which never ran still shows. */
static void write_file(FILE *out, const json_t *file) {
    json_t *statements = json_object_get(file, "lines");
    json_t *toggles = json_object_get(file, "toggles");
    hits_t lines = {0};
    hits_t branches = {0};
    const char *line;
    json_t *points;
    json_object_foreach(toggles, line, points) {
        int64_t count = write_branches(out, line, 0, points, &branches);
        count += write_branches(out, line, 1, json_object_get(statements, line), &branches);
        write_line(out, line, count, &lines);
    }
    json_object_foreach(statements, line, points) {
        if (json_object_get(toggles, line) == NULL) {
            write_line(out, line, line_count(points), &lines);
        }
    }
    fprintf(out, "BRF:%zu\nBRH:%zu\nLF:%zu\nLH:%zu\n", branches.total, branches.hit, lines.total,
            lines.hit);
}

bool coverage_write_lcov(const report_t *report, FILE *out, error_info_t *error) {
    json_t *files = json_object_get(json_object_get(report->root, "coverage"), "files");
    const char *path;
    json_t *file;
    json_object_foreach(files, path, file) {
        plain_print(out, "TN:\nSF:%s\n", path);
        write_file(out, file);
        fputs("end_of_record\n", out);
    }
    return files != NULL ||
           error_set(error, STATUS_BAD_INPUT, "--coverage: the shards ran without this option");
}
