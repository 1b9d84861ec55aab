#include "harness/mutation/reasons.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "harness/base/memory.h"
#include "harness/base/text.h"
#include "harness/report/report.h"

enum { KEY_LENGTH = 8 };

static const char blanks[] = " \t";

typedef struct {
    json_t *reasons;
    json_t *current;
    bool open; /* no key has followed it yet, so more text may */
} reader_t;

static bool begin_reason(reader_t *reader, const char *line) {
    static const char *const kinds[] = {"legal", "equivalent"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t length = strlen(kinds[i]);
        if (strncasecmp(line, kinds[i], length) == 0 && line[length] == ':') {
            const char *reason = line + length + 1;
            json_decref(reader->current);
            reader->current =
                json_pack("{s:s,s:s}", "kind", kinds[i], "reason", reason + strspn(reason, blanks));
            reader->open = true;
            return true;
        }
    }
    return false;
}

static bool is_key(const char *line) {
    return strspn(line, "0123456789abcdefABCDEF") == KEY_LENGTH &&
           strcspn(line, " \t#") == KEY_LENGTH;
}

/* Returns what is wrong with the line, or NULL. */
static const char *take_line(reader_t *reader, char *line) {
    line += strspn(line, blanks);
    for (size_t end = strlen(line); end > 0 && strchr(blanks, line[end - 1]) != NULL; end--) {
        line[end - 1] = '\0';
    }
    if (*line == '\0' || *line == '#' || begin_reason(reader, line)) {
        return NULL;
    }
    const char *reason = report_text(reader->current, "reason");
    if (!is_key(line)) {
        if (!reader->open) {
            return "expected 'legal:', 'equivalent:' or a mutant's key of eight hex digits";
        }
        json_object_set_new(reader->current, "reason",
                            json_sprintf("%s%s%s", reason, *reason != '\0' ? " " : "", line));
        return NULL;
    }
    line[KEY_LENGTH] = '\0';
    for (char *digit = line; *digit != '\0'; digit++) {
        *digit = (char)tolower((unsigned char)*digit);
    }
    if (*reason == '\0') {
        return "a key needs a reason above it, after 'legal:' or 'equivalent:'";
    }
    if (json_object_get(reader->reasons, line) != NULL) {
        return "this key has a reason already";
    }
    reader->open = false;
    json_object_set(reader->reasons, line, reader->current);
    return NULL;
}

json_t *reasons_read(const char *path, error_info_t *error) {
    reader_t reader = {.reasons = json_object()};
    text_t *text = text_open(path, path, error);
    text_line_t line;
    while (error->status == STATUS_PASS && text_read(text, &line, error)) {
        const char *problem = take_line(&reader, line.chars);
        if (problem != NULL) {
            error_set(error, STATUS_BAD_INPUT, "%s:%" PRIu64 ": %s", path, line.number, problem);
        }
    }
    text_close(text);
    json_decref(reader.current);
    if (error->status != STATUS_PASS) {
        json_decref(reader.reasons);
        return NULL;
    }
    return reader.reasons;
}
