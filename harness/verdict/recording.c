#include "harness/verdict/recording.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/base/paths.h"

/* In an entry's `changed`: a run begins, and a start_t follows. Outputs follow if any changed. */
enum { BEGINS = 1 << 30, BEAT_ENTRIES = 1 << 16 };

typedef struct {
    lcd_straps_t straps;
    bool was_running;
    uint64_t ready_ns;
} start_t;

static uint32_t differences(const lcd_outputs_t *old, const lcd_outputs_t *outputs) {
    return (old->sda_pull != outputs->sda_pull ? LCD_SIGNAL_SDA : 0U) |
           (old->sync_pull != outputs->sync_pull ? LCD_SIGNAL_SYNC : 0U) |
           (memcmp(&old->lcd, &outputs->lcd, sizeof old->lcd) != 0 ? LCD_SIGNAL_LCD : 0U) |
           (memcmp(&old->ram, &outputs->ram, sizeof old->ram) != 0 ? LCD_SIGNAL_RAM : 0U);
}

static void record(observer_t *self, const bench_sample_t *sample) {
    recording_t *recording = (recording_t *)self;
    const lcd_chip_t *model = sample->devices[0].model;
    const lcd_outputs_t *outputs = &sample->devices[0].design;
    recording_entry_t entry = {lcd_chip_time(model), lcd_chip_pins(model),
                               recording->begins ? LCD_ALL_SIGNALS | BEGINS
                                                 : differences(&recording->outputs, outputs)};
    if (!sample->rst_n || recording->count == recording->most ||
        (entry.changed == 0 && entry.pins == recording->last.pins)) {
        return;
    }
    fwrite_unlocked(&entry, sizeof entry, 1, recording->file);
    if (recording->begins) {
        start_t start = {lcd_chip_straps(model), lcd_chip_was_running(model),
                         lcd_chip_ready_ns(model)};
        fwrite_unlocked(&start, sizeof start, 1, recording->file);
        recording->part = lcd_chip_part(model);
        recording->was_running |= start.was_running;
    }
    if (entry.changed != 0) {
        recording->outputs = *outputs;
        fwrite_unlocked(outputs, sizeof *outputs, 1, recording->file);
    }
    recording->begins = false;
    recording->last = entry;
    recording->count++;
}

static bool complain(error_info_t *error) {
    return error_set(error, STATUS_BAD_INPUT, "cannot write a temporary file in %s: %s",
                     paths_temporary(), strerror(errno));
}

bool recording_init(recording_t *recording, uint64_t most, error_info_t *error) {
    char *path = memory_format("%s/lcdcosim-pins-XXXXXX", paths_temporary());
    int file = mkostemp(path, O_CLOEXEC);
    *recording = (recording_t){
        .observer = {.see = record}, .file = file >= 0 ? fdopen(file, "w+") : NULL, .most = most};
    bool opened = recording->file != NULL || complain(error);
    if (file >= 0) {
        unlink(path);
    }
    free(path);
    return opened;
}

bool recording_finish(recording_t *recording, error_info_t *error) {
    return (fflush(recording->file) == 0 && !ferror(recording->file)) || complain(error);
}

void recording_free(recording_t *recording) {
    if (recording->file != NULL) {
        fclose(recording->file);
    }
}

static void judge(lcd_chip_t *chip, const lcd_outputs_t *outputs, uint32_t changed,
                  violation_counts_t *violations) {
    lcd_violation_t violation;
    for (; !lcd_chip_observe(chip, outputs, changed, &violation); changed = 0) {
        if (violation.signal == LCD_SIGNAL_SYNC) {
            violations->sync++;
        } else if (violation.signal == LCD_SIGNAL_LCD && violation.index < LCD_BACKPLANES &&
                   violation.rule != LCD_RULE_LCD_DISABLED) {
            violations->backplanes++;
        } else {
            violations->others++;
            violations->acks += violation.signal == LCD_SIGNAL_SDA;
        }
        lcd_chip_excuse(chip, outputs, &violation);
    }
}

static bool begin(lcd_chip_t *chip, const recording_t *recording, const lcd_choices_t *choices) {
    start_t start;
    if (fread_unlocked(&start, sizeof start, 1, recording->file) != 1) {
        return false;
    }
    lcd_chip_init(chip, recording->part, start.straps, choices);
    if (start.was_running) {
        lcd_chip_join(chip);
    } else {
        lcd_chip_end_reset_at(chip, start.ready_ns);
    }
    return true;
}

violation_counts_t recording_judge(const recording_t *recording, const lcd_choices_t *choices,
                                   violation_counts_t limit) {
    violation_counts_t violations = {0};
    lcd_chip_t chip = {0};
    lcd_outputs_t outputs = {0};
    recording_entry_t entry;
    rewind(recording->file);
    for (uint64_t i = 0; violations_within(violations, limit) &&
                         fread_unlocked(&entry, sizeof entry, 1, recording->file) == 1 &&
                         (!(entry.changed & BEGINS) || begin(&chip, recording, choices));
         i++) {
        if (i % BEAT_ENTRIES == 0 && recording->heartbeat != NULL) {
            ++*recording->heartbeat;
        }
        while (!(entry.changed & BEGINS) && lcd_chip_deadline(&chip) < entry.time_ns) {
            lcd_chip_tick(&chip, lcd_chip_deadline(&chip), lcd_chip_pins(&chip));
            judge(&chip, &outputs, 0, &violations);
        }
        if (entry.changed != 0 &&
            fread_unlocked(&outputs, sizeof outputs, 1, recording->file) != 1) {
            break;
        }
        lcd_chip_tick(&chip, entry.time_ns, entry.pins);
        judge(&chip, &outputs, entry.changed & LCD_ALL_SIGNALS, &violations);
    }
    return violations;
}
