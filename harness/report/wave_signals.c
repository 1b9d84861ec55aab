/* One walk over a sample names every signal. The first walk declares them, and each later one
 * writes those that changed, so that names and values cannot fall out of step. */
#include "harness/report/wave_signals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

enum { UNKNOWN = INT16_MAX, UNWRITTEN = INT16_MIN };

typedef struct {
    int32_t number; /* a bit's symbol, or sixths of VLCD */
    char *text;
} value_t;

/* A format with up to two numbers. It is spelled out only for the declaration. */
typedef struct {
    const char *format;
    uint32_t first, second;
} name_t;
#define NAME(...) ((name_t){.format = __VA_ARGS__})

struct wave_signals {
    const wave_layout_t *layout;
    FILE *vcd;
    bool declaring;
    value_t *values;
    size_t count, capacity;
    uint32_t next;
    uint64_t time_ns;
    bool time_written;
    lcd_rule_t broken;
};

static void enter(wave_signals_t *signals, name_t name) {
    if (signals->declaring) {
        char *scope = memory_format(name.format, name.first, name.second);
        vcd_enter(signals->vcd, scope);
        free(scope);
    }
}

static void leave(wave_signals_t *signals) {
    if (signals->declaring) {
        vcd_leave(signals->vcd);
    }
}

static void declare(wave_signals_t *signals, wave_kind_t kind, name_t name) {
    char *text = memory_format(name.format, name.first, name.second);
    vcd_declare(signals->vcd, (uint32_t)signals->count, kind, text);
    free(text);
    signals->values =
        memory_grow(signals->values, &signals->capacity, signals->count, sizeof(value_t));
    signals->values[signals->count++] = (value_t){.number = UNWRITTEN};
}

static void write_time(wave_signals_t *signals) {
    if (!signals->time_written) {
        vcd_time(signals->vcd, signals->time_ns);
        signals->time_written = true;
    }
}

/* Three decimals read better in GTKWave's value column than sixteen. */
static double fraction_of_vlcd(int32_t sixths) {
    return sixths == UNKNOWN ? (double)NAN : round(sixths * 1000 / 6.0) / 1000;
}

static void put_number(wave_signals_t *signals, wave_kind_t kind, name_t name, int32_t number) {
    uint32_t signal = signals->next++;
    if (signals->declaring) {
        declare(signals, kind, name);
    } else if (signals->values[signal].number != number) {
        signals->values[signal].number = number;
        write_time(signals);
        if (kind == WAVE_BIT) {
            vcd_bit(signals->vcd, signal, (char)number);
        } else {
            vcd_real(signals->vcd, signal, fraction_of_vlcd(number));
        }
    }
}

static void put_text(wave_signals_t *signals, name_t name, const char *text) {
    uint32_t signal = signals->next++;
    if (signals->declaring) {
        declare(signals, WAVE_TEXT, name);
        return;
    }
    value_t *value = &signals->values[signal];
    if (value->text == NULL || strcmp(value->text, text) != 0) {
        free(value->text);
        value->text = memory_format("%s", text);
        write_time(signals);
        vcd_text(signals->vcd, signal, *text != '\0' ? text : " ");
    }
}

static void put_wire(wave_signals_t *signals, const char *name, bool level) {
    put_number(signals, WAVE_BIT, NAME(name), level ? '1' : '0');
}

static void put_bit(wave_signals_t *signals, name_t name, lcd_bit_t bit) {
    put_number(signals, WAVE_BIT, name, lcd_bit_symbol(bit));
}

static void put_voltage(wave_signals_t *signals, name_t name, lcd_levels_t pin,
                        lcd_levels_t reference) {
    int32_t high = lcd_level_sixths(pin);
    int32_t low = lcd_level_sixths(reference);
    put_number(signals, WAVE_REAL, name, high < 0 || low < 0 ? UNKNOWN : high - low);
}

static void put_levels(wave_signals_t *signals, name_t name, lcd_levels_t levels) {
    static const char *const names[] = {"VSS", "1/3", "1/2", "2/3", "VLCD"};
    char text[48] = "any";
    char *end = text;
    for (size_t level = 0; level < COUNT_OF(names) && levels != LCD_ANY_LEVEL; level++) {
        if (levels >> level & 1) {
            end = stpcpy(stpcpy(end, end > text ? " or " : ""), names[level]);
        }
    }
    put_text(signals, name, text);
}

static void walk_lcd(wave_signals_t *signals, const lcd_pins_t *lcd) {
    const lcd_levels_t *segments = lcd->pin + LCD_BACKPLANES;
    uint32_t chosen = signals->layout->subject.column;
    for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
        put_voltage(signals, NAME("BP%u", row), lcd->pin[row], LCD_VSS);
    }
    for (uint32_t column = 0; column < signals->layout->board.part->columns; column++) {
        put_voltage(signals, NAME("S%u", column), segments[column], LCD_VSS);
    }
    for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
        put_voltage(signals, NAME("BP%u_S%u", row, chosen), lcd->pin[row], segments[chosen]);
    }
}

static void walk_ram(wave_signals_t *signals, const lcd_ram_t *ram) {
    const wave_subject_t *subject = &signals->layout->subject;
    for (uint32_t row = 0; row < LCD_ROWS; row++) {
        char symbols[LCD_MAX_COLUMNS + 1] = "";
        for (uint32_t column = 0; column < signals->layout->board.part->columns; column++) {
            symbols[column] = lcd_bit_symbol(lcd_ram_get(ram, column, row));
        }
        put_text(signals, NAME("ram_row%u", row), symbols);
    }
    if (subject->topic == WAVE_ON_RAM) {
        put_bit(signals, NAME("ram_column%u_row%u", subject->column, subject->row),
                lcd_ram_get(ram, subject->column, subject->row));
    }
}

static void walk_outputs(wave_signals_t *signals, const lcd_outputs_t *outputs,
                         const lcd_pins_t *lcd, bool with_ram) {
    put_bit(signals, NAME("sda_pull"), outputs->sda_pull);
    put_bit(signals, NAME("sync_pull"), outputs->sync_pull);
    walk_lcd(signals, lcd);
    if (with_ram) {
        walk_ram(signals, &outputs->ram);
    }
}

static void walk_device(wave_signals_t *signals, const device_sample_t *device,
                        const lcd_pins_t *aims) {
    const wave_subject_t *subject = &signals->layout->subject;
    const lcd_levels_t *legal = device->legal.lcd.pin;
    put_wire(signals, "CLK", device->clk);
    enter(signals, NAME("design"));
    walk_outputs(signals, &device->design, &device->design.lcd, signals->layout->ram_visible);
    leave(signals);
    enter(signals, NAME("model"));
    walk_outputs(signals, &device->legal, aims, true);
    put_levels(signals, NAME("BP%u_legal", subject->row), legal[subject->row]);
    put_levels(signals, NAME("S%u_legal", subject->column),
               legal[LCD_BACKPLANES + subject->column]);
    leave(signals);
}

static void walk(wave_signals_t *signals, const bench_sample_t *sample, const lcd_pins_t *aims) {
    const board_t *board = &signals->layout->board;
    signals->next = 0;
    enter(signals, NAME("bench"));
    put_wire(signals, "scl", sample->scl);
    put_wire(signals, "sda", sample->sda);
    put_wire(signals, "controller", sample->controller_sda);
    put_wire(signals, "sync", sample->sync);
    put_wire(signals, "rst_n", sample->rst_n);
    put_wire(signals, "mismatch", sample->broken != LCD_RULE_NONE);
    put_text(signals, NAME("broken_rule"),
             signals->broken != LCD_RULE_NONE ? lcd_rule_name(signals->broken) : "");
    put_text(signals, NAME("decoded"), sample->decoded != NULL ? sample->decoded : "");
    for (uint32_t index = 0; index < board->device_count; index++) {
        enter(signals, NAME("device_%u_%u", board->devices[index].sa0, board->devices[index].a));
        walk_device(signals, &sample->devices[index], &aims[index]);
        leave(signals);
    }
    leave(signals);
}

wave_signals_t *wave_signals_new(const wave_layout_t *layout, FILE *vcd) {
    wave_signals_t *signals = memory_new(1, sizeof *signals);
    *signals =
        (wave_signals_t){.layout = layout, .vcd = vcd, .declaring = true, .broken = LCD_RULE_NONE};
    vcd_begin_declarations(vcd);
    walk(signals, &(bench_sample_t){0}, (lcd_pins_t[BOARD_MAX_DEVICES]){0});
    vcd_end_declarations(vcd);
    signals->declaring = false;
    return signals;
}

void wave_signals_write(wave_signals_t *signals, const bench_sample_t *sample,
                        const lcd_pins_t *aims) {
    signals->time_ns = sample->time_ns;
    signals->time_written = false;
    /* The rule's name stays in its trace, because a mismatch may be too brief to show any text. */
    if (sample->broken != LCD_RULE_NONE) {
        signals->broken = sample->broken;
    }
    walk(signals, sample, aims);
}

void wave_signals_extend(wave_signals_t *signals, uint64_t time_ns) {
    vcd_time(signals->vcd, time_ns);
}

void wave_signals_free(wave_signals_t *signals) {
    if (signals != NULL) {
        for (size_t signal = 0; signal < signals->count; signal++) {
            free(signals->values[signal].text);
        }
        free(signals->values);
        free(signals);
    }
}
