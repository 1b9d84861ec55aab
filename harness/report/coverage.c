#include "harness/report/coverage.h"

#include <inttypes.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/report/plain.h"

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

/* A line is covered as often as the least covered of its points: an `if` needs both its ways. */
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
} tally_t;

/* `out`, unless NULL, gets a record of lcov's for each. */
static void tally_lines(tally_t *tally, const json_t *file, FILE *out) {
    const char *line;
    json_t *points;
    json_object_foreach(json_object_get(file, "lines"), line, points) {
        tally->hit += line_count(points) > 0;
        tally->total++;
        if (out != NULL) {
            plain_print(out, "DA:%s,%" PRId64 "\n", line, line_count(points));
        }
    }
}

static void tally_toggles(tally_t *tally, const json_t *file, FILE *out) {
    const char *line;
    json_t *points;
    json_object_foreach(json_object_get(file, "toggles"), line, points) {
        size_t place = 0;
        const char *signal;
        json_t *count;
        json_object_foreach(points, signal, count) {
            int64_t toggles = json_integer_value(count);
            tally->hit += toggles > 0;
            tally->total++;
            if (out != NULL) {
                plain_print(out, "BRDA:%s,0,%zu,%" PRId64 "\n", line, place++, toggles);
            }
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
        tally_t lines = {0};
        tally_t toggles = {0};
        const char *path;
        json_t *file;
        json_object_foreach(files, path, file) {
            tally_lines(&lines, file, NULL);
            tally_toggles(&toggles, file, NULL);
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

bool coverage_write_lcov(const report_t *report, FILE *out, error_info_t *error) {
    json_t *files = json_object_get(json_object_get(report->root, "coverage"), "files");
    const char *path;
    json_t *file;
    json_object_foreach(files, path, file) {
        tally_t lines = {0};
        tally_t toggles = {0};
        plain_print(out, "TN:\nSF:%s\n", path);
        tally_toggles(&toggles, file, out);
        fprintf(out, "BRF:%zu\nBRH:%zu\n", toggles.total, toggles.hit);
        tally_lines(&lines, file, out);
        fprintf(out, "LF:%zu\nLH:%zu\nend_of_record\n", lines.total, lines.hit);
    }
    return files != NULL ||
           error_set(error, STATUS_BAD_INPUT, "--coverage: the shards ran without this option");
}
