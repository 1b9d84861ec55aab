#include "harness/verdict/readout.h"

#include <string.h>

enum { PAIR_ROWS = 2 };

typedef struct {
    bench_t *bench;
    uint32_t device;
    feed_t feed;
    const lcd_controller_t *model;
} reader_t;

static reader_t reader_of(bench_t *bench, uint32_t device, feed_t feed) {
    return (reader_t){bench, device, feed,
                      lcd_chip_controller(&bench->devices[device].scoreboard.model)};
}

/* Each command has a transfer of its own, in case the fault is in the framing. Both addresses get
 * it, since devices in different modes would disturb one another through SYNC. */
static bool command(const reader_t *reader, const char *words) {
    const lcd_part_t *part = reader->model->part;
    return feed_play(reader->feed, "any-bias\nsend to %02x %s\nsend to %02x %s\n",
                     lcd_part_address(part, 0), words, lcd_part_address(part, 1), words);
}

static bool set_rows(const reader_t *reader, uint32_t rows, uint32_t top) {
    return rows == LCD_ROWS ? command(reader, "mode 1:4 on")
                            : command(reader, "mode 1:2 on") &&
                                  command(reader, top == 0 ? "bank 0 0" : "bank 1 1");
}

/* Only the selected backplane is at a rail, and an element that is on has its segment at the other
 * rail. A segment that is X then leaves the bit as it is. */
static void read_row(const reader_t *reader, uint32_t backplane, uint32_t row, lcd_ram_t *ram) {
    const meter_t *meter = &reader->bench->devices[reader->device].meter;
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        const lcd_levels_t *pins = meter_at(meter, age)->pins.pin;
        for (uint32_t column = 0;
             pins[backplane] == LCD_VSS && column < reader->model->part->columns; column++) {
            lcd_levels_t segment = pins[LCD_BACKPLANES + column];
            if (lcd_is_single(segment)) {
                lcd_ram_set(ram, column, row, segment == LCD_VLCD ? LCD_BIT_1 : LCD_BIT_0);
            }
        }
    }
}

/* Reads all rows, `rows` at a time. */
static bool read_all(const reader_t *reader, uint32_t rows, lcd_ram_t *ram) {
    const step_t wait = {.kind = STEP_WAIT_CLOCKS, .value = LCD_CHANGE_CLOCKS + METER_DEPTH};
    memset(ram, UINT8_MAX, sizeof *ram);
    for (uint32_t top = 0; top < LCD_ROWS; top += rows) {
        if (!set_rows(reader, rows, top) || !bench_step(reader->bench, &wait)) {
            return false;
        }
        for (uint32_t backplane = 0; backplane < rows; backplane++) {
            read_row(reader, backplane, top + backplane, ram);
        }
        if (!evidence_frame_shows(reader->bench, reader->device, ram)) {
            return false;
        }
    }
    return true;
}

bool readout_ram(bench_t *bench, uint32_t device, feed_t feed, lcd_ram_t *ram) {
    reader_t reader = reader_of(bench, device, feed);
    return feed_play(feed, "%ssync high\n", bench_clk_runs(bench) ? "" : "clock default\n") &&
           (reader.model->settings.blink == LCD_NO_BLINK || command(&reader, "blink 0")) &&
           read_all(&reader, LCD_ROWS, ram);
}

/* In this pattern, neighbours differ in several rows, and so do columns that are 16 apart. */
static uint32_t pattern_bit(uint32_t column, uint32_t row, uint32_t flip) {
    return ((11 * column + 5 * (column / 16) + 3) >> row & 1) ^ flip;
}

/* Fills all rows with the pattern, `rows` at a time, and reads them in 1:4. */
static bool show_pattern(const reader_t *reader, uint32_t rows, uint32_t flip, lcd_ram_t *ram) {
    const lcd_controller_t *model = reader->model;
    for (uint32_t top = 0; top < LCD_ROWS; top += rows) {
        char bytes[3 * LCD_MAX_COLUMNS / 2 + 1] = "";
        uint32_t value = 0;
        for (uint32_t bit = 0; bit < rows * model->part->columns; bit++) {
            value = (value << 1 | pattern_bit(bit / rows, top + bit % rows, flip)) & UINT8_MAX;
            snprintf(bytes + (size_t)3 * (bit / 8), 4, " %02x", value);
        }
        if (!set_rows(reader, rows, top) ||
            !feed_play(reader->feed, "send to %02x device %u, pointer 0, data%s\n",
                       lcd_controller_address(model), model->a, bytes)) {
            return false;
        }
    }
    return read_all(reader, LCD_ROWS, ram);
}

/* A segment pin that is stuck, or crossed with another, spoils several rows, and in the same way
 * whichever mode wrote them. A dead cell or row spoils one row, and a wrong filling order differs
 * between the modes. */
static bool is_miswired(const reader_t *reader) {
    uint32_t wrong_rows = 0;
    for (uint32_t flip = 0; flip < 2; flip++) {
        lcd_ram_t whole;
        lcd_ram_t paired;
        if (!show_pattern(reader, LCD_ROWS, flip, &whole)) {
            return true;
        }
        uint32_t rows = 0;
        for (uint32_t bit = 0; bit < LCD_ROWS * reader->model->part->columns; bit++) {
            uint32_t column = bit / LCD_ROWS;
            uint32_t row = bit % LCD_ROWS;
            lcd_bit_t due = pattern_bit(column, row, flip) ? LCD_BIT_1 : LCD_BIT_0;
            rows |= lcd_ram_get(&whole, column, row) != due ? 1U << row : 0;
        }
        if (rows != 0 && show_pattern(reader, PAIR_ROWS, flip, &paired) &&
            memcmp(&whole, &paired, sizeof whole) != 0) {
            return false;
        }
        wrong_rows |= rows;
    }
    return wrong_rows != 0 && !lcd_is_single(wrong_rows);
}

readout_t readout_check(bench_t *bench, uint32_t device, feed_t feed) {
    reader_t reader = reader_of(bench, device, feed);
    const lcd_ram_t due = reader.model->ram;
    uint32_t columns = reader.model->part->columns;
    lcd_ram_t ram;
    if (!readout_ram(bench, device, feed, &ram)) {
        return READOUT_NONE;
    }
    if (lcd_ram_first_wrong(&ram, &due, columns) < 0 ||
        (read_all(&reader, PAIR_ROWS, &ram) && lcd_ram_first_wrong(&ram, &due, columns) < 0)) {
        return READOUT_RIGHT;
    }
    return is_miswired(&reader) ? READOUT_MISWIRED : READOUT_WRONG;
}
