#include "harness/report/wave.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/fst_pipe.h"
#include "harness/base/memory.h"
#include "harness/base/paths.h"
#include "harness/base/units.h"
#include "harness/report/wave_save.h"
#include "model/inspect.h"

/* How much of the past the save file shows before a failure. */
enum { SCL_RISES_SHOWN = 4 * 9, CLK_RISES_SHOWN = LCD_FRAME_CLOCKS * 5 / 4 };

/* The times of a wire's latest rising edges. */
typedef struct {
    uint64_t time_ns[64];
    uint64_t count;
} rises_t;

struct wave {
    observer_t observer; /* first, so that the observer can be cast to its wave */
    char *path;
    outfile_t file;
    fst_pipe_t fst; /* unused for a VCD file */
    wave_layout_t layout;
    wave_signals_t *signals; /* NULL until the first sample is written */
    uint64_t first_ns;
    /* A sample is held until time moves on, so that only settled values are written. */
    bool holding;
    bench_sample_t held;
    lcd_pins_t aims[BOARD_MAX_DEVICES];
    char decoded[256];
    uint64_t failure_ns;
    rises_t scl, clk; /* up to the failure */
};

bool wave_check_path(const char *path, error_info_t *error) {
    return paths_has_ending(path, ".vcd") || paths_has_ending(path, ".fst") ||
           error_set(error, STATUS_BAD_INPUT, "%s: a waveform's name must end in .vcd or .fst",
                     path);
}

char *wave_save_path(const char *path) {
    return memory_format("%.*s.gtkw", (int)(strlen(path) - strlen(".vcd")), path);
}

/* Finds `label` followed by a number below `limit`, as in "S17" or "row 2". */
static bool find_number(const char *text, const char *label, uint32_t limit, uint32_t *number) {
    for (const char *at = strstr(text, label); at != NULL; at = strstr(at + 1, label)) {
        const char *digits = at + strlen(label);
        unsigned long value = strtoul(digits, NULL, 10);
        if (isdigit((unsigned char)*digits) && value < limit) {
            *number = (uint32_t)value;
            return true;
        }
    }
    return false;
}

static wave_subject_t subject_of(const board_t *board, const wave_focus_t *focus) {
    wave_subject_t subject = {.topic = WAVE_ON_LCD};
    if (!focus->failed) {
        return subject;
    }
    const char *signal = focus->signal != NULL ? focus->signal : "";
    subject.device = focus->device < board->device_count ? focus->device : 0;
    find_number(signal, "BP", LCD_BACKPLANES, &subject.row);
    find_number(signal, "S", board->part->columns, &subject.column);
    find_number(signal, "row ", LCD_ROWS, &subject.row);
    find_number(signal, "column ", board->part->columns, &subject.column);
    if (strcasestr(signal, "sda") != NULL || strcasestr(signal, "ack") == signal) {
        subject.topic = WAVE_ON_BUS;
    } else if (strstr(signal, "RAM") != NULL) {
        subject.topic = WAVE_ON_RAM;
    }
    return subject;
}

static void write_held(wave_t *wave) {
    if (wave->signals == NULL) {
        FILE *vcd = wave->fst.vcd != NULL ? wave->fst.vcd : wave->file.stream;
        wave->signals = wave_signals_new(&wave->layout, vcd);
        wave->first_ns = wave->held.time_ns;
    }
    wave_signals_write(wave->signals, &wave->held, wave->aims);
}

static void note_rise(rises_t *rises, bool before, bool after, uint64_t time_ns) {
    if (!before && after) {
        rises->time_ns[rises->count++ % COUNT_OF(rises->time_ns)] = time_ns;
    }
}

/* Several levels are legal after every CLK edge, and for whole frames after a command. One trace
 * cannot show a set, so it shows the member that the present RAM and settings call for. While
 * the frame's phase is open it takes the lowest, as the report's frames do. */
static void find_aims(const device_sample_t *device, lcd_pins_t *aims) {
    const lcd_chip_t *model = device->model;
    *aims = device->legal.lcd;
    if (model == NULL) {
        return;
    }
    lcd_pins_t settled;
    lcd_chip_target_levels(model, &settled);
    for (uint32_t pin = 0; pin < lcd_chip_pin_count(model); pin++) {
        if (aims->pin[pin] & settled.pin[pin]) {
            aims->pin[pin] &= settled.pin[pin];
        }
    }
}

static void see(observer_t *observer, const bench_sample_t *sample) {
    wave_t *wave = (wave_t *)observer;
    bench_sample_t *held = &wave->held;
    bool early = sample->time_ns < observer->from_ns;
    uint64_t time_ns = early ? observer->from_ns : sample->time_ns;
    lcd_rule_t broken = early ? LCD_RULE_NONE : sample->broken;
    if (wave->holding && time_ns > held->time_ns) {
        write_held(wave);
    } else if (broken == LCD_RULE_NONE) {
        broken = held->broken;
    }
    if (wave->holding && time_ns <= wave->failure_ns) {
        uint32_t device = wave->layout.subject.device;
        note_rise(&wave->scl, held->scl, sample->scl, time_ns);
        note_rise(&wave->clk, held->devices[device].clk, sample->devices[device].clk, time_ns);
    }
    *held = *sample;
    for (uint32_t device = 0; device < wave->layout.board.device_count; device++) {
        find_aims(&sample->devices[device], &wave->aims[device]);
    }
    snprintf(wave->decoded, sizeof wave->decoded, "%s", sample->decoded ? sample->decoded : "");
    held->decoded = wave->decoded;
    held->time_ns = time_ns;
    held->broken = broken;
    wave->holding = true;
}

static void release(wave_t *wave) {
    fst_pipe_close(&wave->fst);
    wave_signals_free(wave->signals);
    outfile_discard(&wave->file);
    free(wave->path);
    free(wave);
}

wave_t *wave_open(const char *path, const board_t *board, bool ram_visible, uint64_t from_ns,
                  error_info_t *error) {
    if (!wave_check_path(path, error)) {
        return NULL;
    }
    wave_t *wave = memory_new(1, sizeof *wave);
    wave->observer = (observer_t){.from_ns = from_ns, .see = see};
    wave->path = memory_format("%s", path);
    wave->layout = (wave_layout_t){.board = *board, .ram_visible = ram_visible};
    wave->held =
        (bench_sample_t){.time_ns = from_ns, .scl = true, .sda = true, .broken = LCD_RULE_NONE};
    wave_aim(wave, &(wave_focus_t){0});
    if (!outfile_open(&wave->file, path, error) ||
        (paths_has_ending(path, ".fst") && !fst_pipe_write(&wave->fst, error))) {
        release(wave);
        return NULL;
    }
    return wave;
}

observer_t *wave_observer(wave_t *wave) {
    return &wave->observer;
}

void wave_aim(wave_t *wave, const wave_focus_t *focus) {
    wave->layout.subject = subject_of(&wave->layout.board, focus);
    wave->failure_ns = focus->failed ? focus->time_ns : UINT64_MAX;
}

/* The time of the rise that lies `back` before the last, or of the first. */
static uint64_t earlier_rise(const rises_t *rises, uint64_t back) {
    uint64_t number = rises->count > back ? rises->count - back : 0;
    return rises->time_ns[number % COUNT_OF(rises->time_ns)];
}

/* A failure is shown at its own scale, bytes or frames, two thirds across the window. */
static wave_view_t view_of(const wave_t *wave, const wave_focus_t *focus) {
    wave_view_t view = {.from_ns = wave->first_ns, .to_ns = wave->held.time_ns};
    if (focus->failed && focus->time_ns >= view.from_ns) {
        uint64_t from_ns = wave->layout.subject.topic == WAVE_ON_LCD
                               ? earlier_rise(&wave->clk, CLK_RISES_SHOWN)
                               : earlier_rise(&wave->scl, SCL_RISES_SHOWN);
        if (from_ns > view.from_ns && from_ns < focus->time_ns) {
            view.from_ns = from_ns;
        }
        view.to_ns = focus->time_ns + (focus->time_ns - view.from_ns) / 2;
        view.marked = true;
        view.marker_ns = focus->time_ns;
    }
    return view;
}

bool wave_finish(wave_t *wave, const wave_focus_t *focus, error_info_t *error) {
    write_held(wave);
    /* A viewer gives no width to the values of the very last instant. */
    wave_signals_extend(wave->signals, wave->held.time_ns + NS_PER_US);
    wave_view_t view = view_of(wave, focus);
    char *save_path = wave_save_path(wave->path);
    outfile_t save;
    bool written = outfile_open(&save, save_path, error);
    if (written) {
        wave_save_write(save.stream, wave->path, &wave->layout, &view);
        written = (wave->fst.vcd == NULL || fst_pipe_save(&wave->fst, &wave->file, error)) &&
                  outfile_commit(&wave->file, error) && outfile_commit(&save, error);
    }
    outfile_discard(&save);
    free(save_path);
    release(wave);
    return written;
}
