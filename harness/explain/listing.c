#include <inttypes.h>

#include "harness/base/plain.h"
#include "harness/explain/transcript.h"

enum { BYTES_WIDTH = 24 };

static void print_line(const listing_t *listing, const uint8_t *bytes, uint32_t count, char ack,
                       const char *meaning) {
    fputs("    ", listing->out);
    for (uint32_t i = 0; i < count; i++) {
        fprintf(listing->out, "%02x ", bytes[i]);
    }
    fprintf(listing->out, "%*s%-4s  %s\n", (int)(BYTES_WIDTH + 1 - 3 * count), "",
            ack == 'A' ? "ACK" : "NACK", meaning);
}

void listing_flush(listing_t *listing) {
    if (listing->data_count > 0) {
        print_line(listing, listing->data, listing->data_count, listing->data_ack,
                   listing->data_meaning.text);
    }
    listing->data_count = 0;
}

void listing_begin(listing_t *listing, int64_t time_ns, const char *file, uint64_t line,
                   bool repeated) {
    listing_flush(listing);
    fprintf(listing->out, "%.3f ms  %sSTART", (double)time_ns / 1e6, repeated ? "repeated " : "");
    if (line != 0) {
        plain_print(listing->out, "  (line %" PRIu64 "%s%s)", line, file != NULL ? " of " : "",
                    file != NULL ? file : "");
    }
    fputc('\n', listing->out);
}

void listing_byte(listing_t *listing, const lcd_bus_t *bus, char ack) {
    const lcd_byte_t *byte = lcd_bus_byte(bus);
    bool shares = byte->role == LCD_BYTE_DATA || byte->role == LCD_BYTE_IGNORED;
    if (!shares || ack != listing->data_ack || listing->data_count == sizeof listing->data) {
        listing_flush(listing);
    }
    if (listing->data_count == 0) {
        listing->data_meaning = describe_byte(lcd_bus_before_byte(bus), byte);
        listing->data_ack = ack;
    }
    listing->data[listing->data_count++] = byte->value;
    if (!shares) {
        listing_flush(listing);
    }
}

void listing_ram(listing_t *listing, const lcd_controller_t *controller, const lcd_ram_t *before) {
    uint32_t first = controller->part->columns;
    uint32_t last = 0;
    for (uint32_t bit = 0; bit < LCD_ROWS * (uint32_t)controller->part->columns; bit++) {
        uint32_t column = bit / LCD_ROWS;
        if (lcd_ram_get(&controller->ram, column, bit % LCD_ROWS) !=
            lcd_ram_get(before, column, bit % LCD_ROWS)) {
            first = column < first ? column : first;
            last = column;
        }
    }
    listing_flush(listing);
    if (first > last) {
        return;
    }
    fprintf(listing->out, "    RAM of device %u:%u, columns %u to %u, is now\n", controller->sa0,
            controller->a, first, last);
    for (uint32_t row = 0; row < LCD_ROWS; row++) {
        char bits[LCD_MAX_COLUMNS + 1] = "";
        for (uint32_t column = first; column <= last; column++) {
            bits[column - first] = lcd_bit_symbol(lcd_ram_get(&controller->ram, column, row));
        }
        fprintf(listing->out, "      row %u  %s\n", row, bits);
    }
}

void listing_warning(listing_t *listing, const char *rule, const char *message) {
    listing_flush(listing);
    plain_print(listing->out, "    WARNING %s: %s\n", rule, message);
}
