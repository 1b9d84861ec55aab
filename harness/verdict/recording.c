#include "harness/verdict/recording.h"

#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"

/* Many times what a working design gives; one whose pins never rest is cut off here. */
enum { MAX_ENTRIES = 200000 };

static uint32_t differences(const lcd_outputs_t *old, const lcd_outputs_t *outputs) {
    return (old->sda_pull != outputs->sda_pull ? LCD_SIGNAL_SDA : 0U) |
           (old->sync_pull != outputs->sync_pull ? LCD_SIGNAL_SYNC : 0U) |
           (memcmp(&old->lcd, &outputs->lcd, sizeof old->lcd) != 0 ? LCD_SIGNAL_LCD : 0U) |
           (memcmp(&old->ram, &outputs->ram, sizeof old->ram) != 0 ? LCD_SIGNAL_RAM : 0U);
}

static void record(observer_t *self, const bench_sample_t *sample) {
    recording_t *recording = (recording_t *)self;
    const lcd_chip_t *model = sample->devices[0].model;
    recording_entry_t entry = {lcd_chip_time(model), lcd_chip_pins(model), LCD_ALL_SIGNALS,
                               sample->devices[0].design};
    if (!sample->rst_n || recording->count == MAX_ENTRIES) {
        return;
    }
    if (recording->count > 0) {
        const recording_entry_t *last = &recording->entries[recording->count - 1];
        entry.changed = differences(&last->outputs, &entry.outputs);
        if (entry.changed == 0 && entry.pins == last->pins) {
            return;
        }
    }
    recording->part = lcd_chip_part(model);
    recording->straps = lcd_chip_straps(model);
    recording->entries =
        memory_grow(recording->entries, &recording->capacity, recording->count, sizeof entry);
    recording->entries[recording->count++] = entry;
}

void recording_init(recording_t *recording) {
    *recording = (recording_t){.observer = {.see = record}};
}

void recording_free(recording_t *recording) {
    free(recording->entries);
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
        }
        lcd_chip_excuse(chip, outputs, &violation);
    }
}

violation_counts_t recording_judge(const recording_t *recording, const lcd_choices_t *choices,
                                   uint32_t limit) {
    violation_counts_t violations = {0};
    lcd_chip_t chip;
    if (recording->heartbeat != NULL) {
        ++*recording->heartbeat;
    }
    lcd_chip_init(&chip, recording->part, recording->straps, choices);
    for (size_t i = 0; i < recording->count && violations.backplanes <= limit; i++) {
        const recording_entry_t *entry = &recording->entries[i];
        while (i > 0 && lcd_chip_deadline(&chip) < entry->time_ns) {
            lcd_chip_tick(&chip, lcd_chip_deadline(&chip), lcd_chip_pins(&chip));
            judge(&chip, &entry[-1].outputs, 0, &violations);
        }
        lcd_chip_tick(&chip, entry->time_ns, entry->pins);
        judge(&chip, &entry->outputs, entry->changed, &violations);
    }
    return violations;
}
