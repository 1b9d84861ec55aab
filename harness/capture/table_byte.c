#include "harness/capture/table_byte.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "harness/base/memory.h"

/* Digits up to `end`, which may be the terminator. Binary comes in groups with spaces between. */
static bool read_digits(const char *text, uint32_t base, char end, uint8_t *value) {
    static const char digits[] = "0123456789abcdef";
    uint32_t number = 0;
    bool any = false;
    for (; *text != end; text++) {
        const char *digit = memchr(digits, tolower((uint8_t)*text), base);
        if (digit == NULL && !(base == 2 && *text == ' ')) {
            return false;
        }
        number = digit != NULL ? number * base + (uint32_t)(digit - digits) : number;
        any |= digit != NULL;
        if (number > UINT8_MAX) {
            return false;
        }
    }
    *value = (uint8_t)number;
    return any && (end == '\0' || text[1] == '\0');
}

/* Reads a byte that is shown as a character. A spreadsheet takes a leading ' as a mark for text, so
 * '200' may have lost its first quote. */
static bool read_character(const char *text, uint8_t *value) {
    static const struct {
        const char *name;
        char character;
    } names[] = {{"COMMA", ','}, {"' '", ' '},  {"\\t", '\t'}, {"\\r", '\r'},
                 {"\\n", '\n'},  {"\\0", '\0'}, {"\\a", '\a'}, {"\\b", '\b'},
                 {"\\f", '\f'},  {"\\v", '\v'}, {"\\\\", '\\'}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(text, names[i].name) == 0) {
            *value = (uint8_t)names[i].character;
            return true;
        }
    }
    if (*text != '\0' && text[1] == '\0') {
        *value = (uint8_t)*text;
        return true;
    }
    return strncmp(text, "\\x", 2) == 0 ? read_digits(text + 2, 16, '\0', value)
                                        : read_digits(text + (*text == '\''), 10, '\'', value);
}

bool table_byte_read(const char *text, table_radix_t *radix, table_byte_t *byte) {
    const char *bracket = strcasestr(text, "(0x");
    *byte = (table_byte_t){0};
    if (bracket != NULL) {
        return read_digits(bracket + 3, 16, ')', &byte->value);
    }
    if (strncasecmp(text, "0x", 2) == 0 || strncasecmp(text, "0b", 2) == 0) {
        return read_digits(text + 2, tolower((uint8_t)text[1]) == 'x' ? 16 : 2, '\0', &byte->value);
    }
    if (read_digits(text, 10, '\0', &byte->value)) {
        byte->lone_digit = text[1] == '\0';
        radix->decimals |= !byte->lone_digit;
        return true;
    }
    radix->characters = true;
    return read_character(text, &byte->value);
}
