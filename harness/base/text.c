#include "harness/base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

enum {
    CHUNK = 1 << 16,
    MAX_GROWTH = 3, /* one byte read can become three of UTF-8 */
    REPLACEMENT = 0xfffd,
    DOS_END_OF_FILE = 0x1a,
};

struct text {
    const char *name;
    FILE *file; /* NULL: the bytes are in memory */
    const char *memory;
    size_t memory_left;
    size_t unit; /* bytes in a code unit; 0 before the first chunk */
    bool big_endian;
    uint32_t high_surrogate; /* waiting for its partner; else 0 */
    bool ended;
    bool after_return; /* the last line ended in CR, so an LF may still belong to it */
    uint64_t number;
    char *next; /* the unread part of `buffer`, with a NUL at `end` to stop the scan */
    char *end;
    uint8_t chunk[CHUNK];
    char buffer[TEXT_MAX_LINE + MAX_GROWTH * CHUNK + 1];
    char cleaned[MAX_GROWTH * TEXT_MAX_LINE + 1];
};

text_t *text_open_memory(const char *bytes, size_t size, const char *name) {
    /* Clearing the buffers would cost more than reading most files does. */
    text_t *text = memory_uninitialised(sizeof *text);
    memset(text, 0, offsetof(text_t, chunk));
    text->buffer[0] = '\0';
    text->name = name;
    text->memory = bytes;
    text->memory_left = size;
    text->next = text->end = text->buffer;
    return text;
}

text_t *text_open(const char *path, const char *name, error_info_t *error) {
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        error_set(error, STATUS_BAD_INPUT, "%s: cannot read: %s", name, strerror(errno));
        return NULL;
    }
    text_t *text = text_open_memory("", 0, name);
    text->file = file;
    return text;
}

void text_close(text_t *text) {
    if (text != NULL && text->file != NULL) {
        fclose(text->file);
    }
    free(text);
}

static char *put_utf8(char *out, uint32_t point) {
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    uint32_t trailing = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    *out++ = (char)(leads[trailing] | point >> (6 * trailing));
    while (trailing-- > 0) {
        *out++ = (char)(0x80 | (point >> (6 * trailing) & 0x3f));
    }
    return out;
}

static bool is_character(uint32_t point) {
    return point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);
}

/* Takes one character from a terminated string: a UTF-8 sequence, or else one byte. */
static uint32_t take_character(const uint8_t **at) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (*at)++;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) {
        return bytes[0];
    }
    uint32_t trailing = bytes[0] < 0xe0 ? 1 : bytes[0] < 0xf0 ? 2 : 3;
    uint32_t point = bytes[0] & (0x3fU >> trailing);
    for (uint32_t i = 1; i <= trailing; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return bytes[0];
        }
        point = point << 6 | (bytes[i] & 0x3fU);
    }
    if (point < least[trailing] || !is_character(point)) {
        return bytes[0];
    }
    *at += trailing;
    return point;
}

static bool is_space(uint32_t point) {
    return point == '\f' || point == '\v' || point == 0xa0 || point == 0x202f || point == 0x3000 ||
           (point >= 0x2000 && point <= 0x200a);
}

static void clean(text_t *text, text_line_t *line) {
    char *out = text->cleaned;
    for (const uint8_t *at = (const uint8_t *)line->chars; *at != '\0';) {
        uint32_t point = take_character(&at);
        bool is_control = (point < ' ' && point != '\t') || (point >= 0x7f && point < 0xa0);
        if (is_space(point)) {
            *out++ = ' ';
        } else if (point != 0xfeff && point != 0x200b && point != DOS_END_OF_FILE) {
            out = put_utf8(out, is_control ? REPLACEMENT : point);
        }
    }
    *out = '\0';
    line->chars = text->cleaned;
    line->length = (size_t)(out - text->cleaned);
}

/* UTF-16 without a byte order mark is recognised by its ASCII characters, whose high bytes are
 * zero. */
static void detect_encoding(text_t *text, size_t size) {
    const uint8_t *bytes = text->chunk;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    text->unit = 1;
    for (size_t big = 0; big < 2 && text->unit == 1; big++) {
        text->big_endian = big;
        if (size >= 4 && memcmp(bytes, big ? "\0\0\xfe\xff" : "\xff\xfe\0\0", 4) == 0) {
            text->unit = 4;
        } else if ((size >= 2 && memcmp(bytes, big ? "\xfe\xff" : "\xff\xfe", 2) == 0) ||
                   (zeros[!big] > size / 8 && zeros[!big] > 2 * zeros[big])) {
            text->unit = 2;
        }
    }
}

static void append_unit(text_t *text, uint32_t unit) {
    uint32_t high = text->high_surrogate;
    text->high_surrogate = 0;
    if (high != 0 && unit >> 10 == 0xdc00 >> 10) {
        unit = 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff));
    } else if (high != 0) {
        text->end = put_utf8(text->end, REPLACEMENT);
    }
    if (unit >> 10 == 0xd800 >> 10) {
        text->high_surrogate = unit;
    } else {
        text->end = put_utf8(text->end, is_character(unit) ? unit : REPLACEMENT);
    }
}

static void append_chunk(text_t *text, size_t size) {
    if (text->unit == 1) {
        text->end = mempcpy(text->end, text->chunk, size);
        return;
    }
    for (size_t at = 0; at + text->unit <= size; at += text->unit) {
        uint32_t unit = 0;
        for (size_t i = 0; i < text->unit; i++) {
            unit = unit << 8 | text->chunk[at + (text->big_endian ? i : text->unit - 1 - i)];
        }
        append_unit(text, unit);
    }
}

static bool refill(text_t *text, error_info_t *error) {
    size_t size = text->memory_left < CHUNK ? text->memory_left : CHUNK;
    if (text->file == NULL) {
        memcpy(text->chunk, text->memory, size);
        text->memory += size;
        text->memory_left -= size;
    } else {
        size = fread(text->chunk, 1, CHUNK, text->file);
        if (ferror(text->file)) {
            return error_set(error, STATUS_BAD_INPUT, "%s: cannot read: %s", text->name,
                             strerror(errno));
        }
    }
    if (text->unit == 0) {
        detect_encoding(text, size);
    }
    size_t kept = (size_t)(text->end - text->next);
    text->next = memmove(text->buffer, text->next, kept);
    text->end = text->next + kept;
    append_chunk(text, size);
    *text->end = '\0';
    text->ended = size < CHUNK;
    return true;
}

/* Goes on to the next CR, LF or NUL. Clears `plain` on passing anything that needs cleaning. */
static char *scan(char *at, bool *plain) {
    for (;; at++) {
        while ((uint8_t)(*at - ' ') <= '~' - ' ') {
            at++;
        }
        if (*at == '\n' || *at == '\r' || *at == '\0') {
            return at;
        }
        *plain = *plain && *at == '\t';
    }
}

bool text_read(text_t *text, text_line_t *line, error_info_t *error) {
    bool plain = true;
    size_t length = 0;
    for (;;) {
        if (text->after_return && text->next < text->end) {
            text->next += *text->next == '\n';
            text->after_return = false;
        }
        length = (size_t)(scan(text->next + length, &plain) - text->next);
        if (length > TEXT_MAX_LINE) {
            return error_set(error, STATUS_BAD_INPUT,
                             "%s:%" PRIu64 ": the line is longer than the limit of %d bytes",
                             text->name, text->number + 1, TEXT_MAX_LINE);
        }
        if (text->next + length < text->end || text->ended) {
            break;
        }
        if (!refill(text, error)) {
            return false;
        }
    }
    char *ending = text->next + length;
    if (text->next == text->end) {
        return false;
    }
    if (ending < text->end && *ending == '\0') {
        return error_set(error, STATUS_BAD_INPUT, "%s:%" PRIu64 ": a NUL byte; this is not text",
                         text->name, text->number + 1);
    }
    *line = (text_line_t){.chars = text->next, .length = length, .number = ++text->number};
    text->after_return = *ending == '\r';
    text->next = ending < text->end ? ending + 1 : ending;
    *ending = '\0';
    if (!plain) {
        clean(text, line);
    }
    return true;
}
