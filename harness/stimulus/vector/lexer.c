#include "harness/stimulus/vector/lexer.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "model/part.h"

enum { MAX_COUNT = 1000000, MAX_QUOTED = 40, MAX_DIGITS = 15 };

static const char decimal_digits[] = "0123456789";
static const char hex_digits[] = "0123456789abcdefABCDEF";

static const struct {
    const char *name;
    unit_t unit;
    double scale;
} unit_names[] = {
    {"ns", UNIT_NS, 1},
    {"us", UNIT_NS, 1e3},
    {"\u00b5s", UNIT_NS, 1e3},
    {"\u03bcs", UNIT_NS, 1e3},
    {"ms", UNIT_NS, 1e6},
    {"s", UNIT_NS, 1e9},
    {"clock", UNIT_CLOCKS, 1},
    {"clocks", UNIT_CLOCKS, 1},
    {"frame", UNIT_CLOCKS, LCD_FRAME_CLOCKS},
    {"frames", UNIT_CLOCKS, LCD_FRAME_CLOCKS},
    {"hz", UNIT_HZ, 1},
    {"khz", UNIT_HZ, 1e3},
};

char *lexer_next(lexer_t *words) {
    char *taken = words->word;
    words->word = words->after + strspn(words->after, LEXER_SEPARATORS);
    words->after = words->word + strcspn(words->word, LEXER_SEPARATORS);
    if (*words->after != '\0') {
        *words->after++ = '\0';
    }
    return taken;
}

void lexer_begin(lexer_t *words, const char *text) {
    words->text = text;
    words->after = words->copy = memory_format("%s", text);
    lexer_next(words);
}

void lexer_end(lexer_t *words) {
    free(words->copy);
}

bool lexer_fail(lexer_t *words, const char *format, ...) {
    char cause[sizeof words->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(words->error, STATUS_BAD_INPUT, "%s:%" PRIu64 ": %s", words->file, words->line,
                     cause);
}

bool lexer_expected(lexer_t *words, const char *what) {
    if (!lexer_left(words)) {
        return lexer_fail(words, "expected %s, but the line ends", what);
    }
    int32_t length = (int32_t)strnlen(words->word, MAX_QUOTED);
    while ((words->word[length] & 0xc0) == 0x80) { /* never cut a character in two */
        length--;
    }
    return lexer_fail(words, "expected %s, not '%.*s%s'", what, length, words->word,
                      words->word[length] != '\0' ? "..." : "");
}

bool lexer_left(const lexer_t *words) {
    return *words->word != '\0';
}

const char *lexer_rest(lexer_t *words) {
    const char *rest = words->text + (words->word - words->copy);
    words->after = words->copy + strlen(words->text);
    lexer_next(words);
    return rest;
}

bool lexer_take_one(lexer_t *words, const char *list, uint32_t *index) {
    size_t wanted = strlen(words->word);
    for (uint32_t place = 0; *list != '\0'; place++) {
        size_t length = strcspn(list, "|");
        if (length == wanted && strncasecmp(list, words->word, length) == 0) {
            *index = place;
            lexer_next(words);
            return true;
        }
        list += length + (list[length] == '|');
    }
    return false;
}

bool lexer_take(lexer_t *words, const char *keyword) {
    uint32_t index = 0;
    return lexer_take_one(words, keyword, &index);
}

bool lexer_choose(lexer_t *words, const char *list, uint32_t *index) {
    return lexer_take_one(words, list, index) || lexer_expected(words, list);
}

bool lexer_level(lexer_t *words, uint32_t *level) {
    return lexer_take_one(words, "0|1", level) || lexer_choose(words, "low|high", level);
}

bool lexer_parse_integer(const char *word, uint64_t *value) {
    bool hex = strncasecmp(word, "0x", 2) == 0;
    word += hex ? 2 : 0;
    size_t length = strspn(word, hex ? hex_digits : decimal_digits);
    *value = strtoull(word, NULL, hex ? 16 : 10);
    return length > 0 && length <= MAX_DIGITS && word[length] == '\0';
}

bool lexer_integer(lexer_t *words, const char *what, uint32_t least, uint32_t most,
                   uint32_t *value) {
    uint64_t number = 0;
    if (!lexer_parse_integer(words->word, &number) || number < least || number > most) {
        char range[128];
        snprintf(range, sizeof range, "%s from %" PRIu32 " to %" PRIu32, what, least, most);
        return lexer_expected(words, range);
    }
    *value = (uint32_t)number;
    lexer_next(words);
    return true;
}

/* Returns how many characters make the number: 0 if there is none. Unlike strtod it takes no sign,
 * exponent or "inf", and ignores the locale. */
static size_t parse_real(const char *word, double *value) {
    size_t whole = strspn(word, decimal_digits);
    size_t decimals = word[whole] == '.' ? strspn(word + whole + 1, decimal_digits) : 0;
    size_t length = decimals > 0 ? whole + 1 + decimals : whole;
    if (whole > MAX_DIGITS || decimals > MAX_DIGITS) {
        return 0;
    }
    double digits = 0;
    for (size_t i = 0; i < length; i++) {
        digits = i == whole ? digits : digits * 10 + (word[i] - '0');
    }
    *value = digits / pow(10, (double)decimals);
    return length;
}

bool lexer_real(lexer_t *words, const char *what, double *value) {
    size_t length = parse_real(words->word, value);
    if (length == 0 || words->word[length] != '\0') {
        return lexer_expected(words, what);
    }
    lexer_next(words);
    return true;
}

static const char *unit_list(uint32_t units) {
    return units == UNIT_HZ       ? "hz or khz"
           : units == UNIT_NS     ? "ns, us, ms or s"
           : units == UNIT_CLOCKS ? "clocks or frames"
                                  : "frames, clocks, ns, us, ms or s";
}

bool lexer_quantity(lexer_t *words, uint32_t units, quantity_t *quantity) {
    size_t length = parse_real(words->word, &quantity->value);
    if (length == 0) {
        char what[64];
        snprintf(what, sizeof what, "a number of %s", unit_list(units));
        return lexer_expected(words, what);
    }
    words->word += length;
    if (!lexer_left(words)) {
        lexer_next(words);
    }
    for (size_t i = 0; i < COUNT_OF(unit_names); i++) {
        if ((unit_names[i].unit & units) != 0 && lexer_take(words, unit_names[i].name)) {
            quantity->unit = unit_names[i].unit;
            quantity->value *= unit_names[i].scale;
            return quantity->unit != UNIT_CLOCKS ||
                   fabs(quantity->value - round(quantity->value)) < 1e-6 ||
                   lexer_fail(words, "that is not a whole number of clocks");
        }
    }
    return lexer_expected(words, unit_list(units));
}

bool lexer_amount(lexer_t *words, unit_t unit, uint64_t least, uint64_t most, uint64_t *value) {
    quantity_t quantity = {0};
    if (!lexer_quantity(words, unit, &quantity)) {
        return false;
    }
    double rounded = round(quantity.value);
    if (rounded < (double)least || rounded > (double)most) {
        const char *name = unit == UNIT_NS ? "ns" : unit == UNIT_HZ ? "Hz" : "clocks";
        return lexer_fail(words, "%.0f %s is outside the range of %" PRIu64 " to %" PRIu64 " %s",
                          rounded, name, least, most, name);
    }
    *value = (uint64_t)rounded;
    return true;
}

/* What follows an item: nothing, or "*N". */
static bool parse_count(const char *suffix, uint32_t *count) {
    uint64_t value = 1;
    bool valid = *suffix == '\0' ||
                 (*suffix == '*' && lexer_parse_integer(suffix + 1, &value) && value <= MAX_COUNT);
    *count = (uint32_t)value;
    return valid;
}

bool lexer_byte(lexer_t *words, uint8_t *byte, uint32_t *count) {
    const char *digits = words->word + (strncasecmp(words->word, "0x", 2) == 0 ? 2 : 0);
    size_t length = strspn(digits, hex_digits);
    if (length < 1 || length > 2 || !parse_count(digits + length, count)) {
        return lexer_expected(words, "a byte in hex, such as c8 or ff*16 (up to *1000000)");
    }
    *byte = (uint8_t)strtoul(digits, NULL, 16);
    lexer_next(words);
    return true;
}

/* Gives each symbol the letter case that it has in `symbols`, and returns how many there are. */
static size_t span_symbols(char *word, const char *symbols) {
    size_t length = 0;
    for (; word[length] != '\0'; length++) {
        const char *symbol = strcasestr(symbols, (char[]){word[length], '\0'});
        if (symbol == NULL) {
            break;
        }
        word[length] = *symbol;
    }
    return length;
}

char *lexer_pattern(lexer_t *words, const char *symbols) {
    char *pattern = NULL;
    size_t capacity = 0;
    size_t used = 0;
    do {
        size_t length = span_symbols(words->word, symbols);
        uint32_t count = 0;
        if (length == 0 || !parse_count(words->word + length, &count) ||
            used + length * count > MAX_COUNT) {
            char what[64];
            snprintf(what, sizeof what, "up to %d of the symbols %s", MAX_COUNT, symbols);
            lexer_expected(words, what);
            free(pattern);
            return NULL;
        }
        while (capacity <= used + length * count) {
            pattern = memory_grow(pattern, &capacity, capacity, 1);
        }
        for (; count > 0; count--, used += length) {
            memcpy(pattern + used, words->word, length);
        }
        pattern[used] = '\0';
        lexer_next(words);
    } while (lexer_left(words));
    return pattern;
}
