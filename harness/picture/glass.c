#include "harness/picture/glass.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/base/board.h"
#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/text.h"
#include "harness/picture/shape.h"

enum {
    VERSION = 1,
    MAX_TITLE_LINES = 100,
    MAX_WORDS = 32,
    CASCADE_COLUMNS = BOARD_MAX_DEVICES * LCD_MAX_COLUMNS,
};

typedef struct {
    glass_t *glass;
    const char *name;
    error_info_t *error;
    uint64_t line;
    char *words[MAX_WORDS];
    uint32_t word_count;
    uint32_t backplanes;
    bool starts_row;
    bool repeatable; /* the last statement made a symbol */
} parser_t;

__attribute__((format(printf, 2, 3))) static bool refuse(const parser_t *parser, const char *format,
                                                         ...) {
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(parser->error, STATUS_BAD_INPUT, "%s:%" PRIu64 ": %s", parser->name,
                     parser->line, cause);
}

/* Whatever a spreadsheet may put between or round cells counts as a space. */
static void split(parser_t *parser, char *text) {
    static const char separators[] = " \t,;\"";
    char *rest = NULL;
    parser->word_count = 0;
    for (char *word = strtok_r(text, separators, &rest);
         word != NULL && *word != '#' && parser->word_count < MAX_WORDS;
         word = strtok_r(NULL, separators, &rest)) {
        parser->words[parser->word_count++] = word;
    }
}

static bool word_is(const parser_t *parser, uint32_t index, const char *text) {
    return index < parser->word_count && strcasecmp(parser->words[index], text) == 0;
}

/* Moves `text` past `prefix` and a number below `limit`. */
static bool take_number(const char **text, const char *prefix, uint32_t limit, uint32_t *number) {
    size_t length = strlen(prefix);
    if (strncasecmp(*text, prefix, length) != 0 || !isdigit((uint8_t)(*text)[length])) {
        return false;
    }
    char *end = NULL;
    unsigned long value = strtoul(*text + length, &end, 10);
    *text = end;
    *number = (uint32_t)value;
    return value < limit;
}

/* From 1 to `most`. A spreadsheet may have made 2 into 2.00. */
static bool parse_count(const parser_t *parser, uint32_t index, uint32_t most, uint32_t *number) {
    const char *text = index < parser->word_count ? parser->words[index] : "";
    if (!take_number(&text, "", most + 1, number) || *number == 0) {
        return false;
    }
    return text[*text == '.' ? 1 + strspn(text + 1, "0") : 0] == '\0';
}

static bool parse_wire(const parser_t *parser, const char *word, glass_wire_t *wire) {
    const char *text = word;
    uint32_t row = 0;
    uint32_t column = 0;
    if (!take_number(&text, "BP", LCD_BACKPLANES, &row) ||
        !take_number(&text, "/S", CASCADE_COLUMNS, &column) || *text != '\0') {
        return refuse(parser, "'%.40s' is no element: they run from BP0/S0 to BP3/S%d", word,
                      CASCADE_COLUMNS - 1);
    }
    *wire = (glass_wire_t){.wired = true, .row = (uint8_t)row, .column = (uint16_t)column};
    return true;
}

static bool add_symbol(parser_t *parser, glass_symbol_t symbol) {
    glass_t *glass = parser->glass;
    if (glass->count == GLASS_MAX_SYMBOLS) {
        return refuse(parser, "a glass holds at most %d digits and icons", GLASS_MAX_SYMBOLS);
    }
    symbol.backplanes = parser->backplanes;
    symbol.starts_row = parser->starts_row;
    parser->starts_row = false;
    parser->repeatable = true;
    glass->symbols = memory_grow(glass->symbols, &glass->capacity, glass->count, sizeof symbol);
    glass->symbols[glass->count++] = symbol;
    return true;
}

static bool parse_digit(parser_t *parser, glass_kind_t kind) {
    glass_symbol_t symbol = {.kind = kind};
    uint32_t count;
    shape_segments(kind, &count);
    if (parser->word_count != 1 + count) {
        return refuse(parser,
                      "'%s' takes %u elements, the decimal point last, not %u; write - for one "
                      "that is not wired",
                      parser->words[0], count, parser->word_count - 1);
    }
    for (uint32_t index = 0; index < count; index++) {
        if (!word_is(parser, 1 + index, "-") &&
            !parse_wire(parser, parser->words[1 + index], &symbol.wires[index])) {
            return false;
        }
    }
    return add_symbol(parser, symbol);
}

static bool parse_icon(parser_t *parser) {
    glass_symbol_t symbol = {.kind = GLASS_ICON};
    if (parser->word_count < 3) {
        return refuse(parser, "'icon' takes an element and a label, as in: icon BP2/S2 mV");
    }
    size_t length = 0;
    for (uint32_t index = 2; index < parser->word_count; index++) {
        length += (size_t)snprintf(symbol.label + length, sizeof symbol.label - length, "%s%s",
                                   length > 0 ? " " : "", parser->words[index]);
        if (length > GLASS_MAX_LABEL) {
            return refuse(parser, "a label holds at most %d bytes", GLASS_MAX_LABEL);
        }
    }
    return parse_wire(parser, parser->words[1], symbol.wires) && add_symbol(parser, symbol);
}

/* False if that takes the symbol past the longest cascade. */
static bool shift(glass_symbol_t *symbol, uint32_t step) {
    bool fits = true;
    for (glass_wire_t *wire = symbol->wires; wire < symbol->wires + GLASS_MAX_SEGMENTS; wire++) {
        wire->column = (uint16_t)(wire->wired ? wire->column + step : 0);
        fits &= wire->column < CASCADE_COLUMNS;
    }
    return fits;
}

static bool parse_repeat(parser_t *parser) {
    bool all = word_is(parser, 1, "all");
    uint32_t count = CASCADE_COLUMNS;
    uint32_t step = 0;
    if (parser->word_count != 4 || !(all || parse_count(parser, 1, CASCADE_COLUMNS, &count)) ||
        !word_is(parser, 2, "every") || !parse_count(parser, 3, CASCADE_COLUMNS, &step)) {
        return refuse(parser,
                      "'repeat' takes a count or 'all', and a step, as in: repeat 3 every 2");
    }
    if (!parser->repeatable) {
        return refuse(parser, "'repeat' must follow a digit or an icon");
    }
    glass_symbol_t symbol = parser->glass->symbols[parser->glass->count - 1];
    symbol.optional = all;
    for (uint32_t made = 0; made < count; made++) {
        if (!shift(&symbol, step)) {
            return all || refuse(parser, "the copies pass S%d", CASCADE_COLUMNS - 1);
        }
        if (!add_symbol(parser, symbol)) {
            return false;
        }
    }
    return true;
}

static bool parse_statement(parser_t *parser) {
    if (word_is(parser, 0, "seven") || word_is(parser, 0, "fourteen")) {
        return parse_digit(parser, word_is(parser, 0, "seven") ? GLASS_SEVEN : GLASS_FOURTEEN);
    }
    if (word_is(parser, 0, "icon")) {
        return parse_icon(parser);
    }
    if (word_is(parser, 0, "repeat")) {
        return parse_repeat(parser);
    }
    parser->repeatable = false;
    if (word_is(parser, 0, "row")) {
        parser->starts_row = true;
        return parser->word_count == 1 || refuse(parser, "'row' stands alone on its line");
    }
    if (word_is(parser, 0, "backplanes")) {
        return (parser->word_count == 2 &&
                parse_count(parser, 1, LCD_BACKPLANES, &parser->backplanes)) ||
               refuse(parser, "'backplanes' takes a number from 1 to 4");
    }
    return refuse(parser, "'%.40s' is not seven, fourteen, icon, repeat, row or backplanes",
                  parser->words[0]);
}

/* Skips any title, up to the line that gives the version. */
static bool find_header(parser_t *parser, text_t *text) {
    text_line_t line;
    while (parser->line < MAX_TITLE_LINES && text_read(text, &line, parser->error)) {
        parser->line = line.number;
        split(parser, line.chars);
        uint32_t version = 0;
        if (parser->word_count == 2 && word_is(parser, 0, "glass") &&
            parse_count(parser, 1, UINT16_MAX, &version)) {
            return version == VERSION ||
                   refuse(parser, "glass format %u is newer than this release, which reads %d",
                          version, VERSION);
        }
        if (parser->word_count > 1 && strncasecmp(parser->words[1], "BP", 2) == 0 &&
            strcasestr(parser->words[1], "/S") != NULL) {
            return refuse(parser, "the line 'glass 1' must come before the first element");
        }
    }
    return error_set(parser->error, STATUS_BAD_INPUT, "%s: not a glass file: no line 'glass 1'",
                     parser->name);
}

static bool parse(parser_t *parser, text_t *text) {
    if (!find_header(parser, text)) {
        return false;
    }
    for (text_line_t line; text_read(text, &line, parser->error);) {
        parser->line = line.number;
        split(parser, line.chars);
        if (parser->word_count > 0 && !parse_statement(parser)) {
            return false;
        }
    }
    return parser->error->status == STATUS_PASS &&
           (parser->glass->count > 0 || refuse(parser, "the glass has no digit or icon"));
}

bool glass_is_file(const char *name) {
    struct stat info;
    return stat(name, &info) == 0 && !S_ISDIR(info.st_mode);
}

static char *find_path(const char *name) {
    if (strchr(name, '/') == NULL && !glass_is_file(name)) {
        char *relative = memory_format("glass/%s.glass", name);
        char *path = paths_bundled(relative);
        free(relative);
        if (glass_is_file(path)) {
            return path;
        }
        free(path);
    }
    return memory_format("%s", name);
}

glass_t *glass_load(const char *name, error_info_t *error) {
    char *path = find_path(name);
    text_t *text = text_open(path, name, error);
    parser_t parser = {.glass = memory_new(1, sizeof(glass_t)), .name = name, .error = error};
    if (text == NULL || !parse(&parser, text)) {
        glass_free(parser.glass);
        parser.glass = NULL;
    }
    text_close(text);
    free(path);
    return parser.glass;
}

void glass_free(glass_t *glass) {
    if (glass != NULL) {
        free(glass->symbols);
        free(glass);
    }
}
