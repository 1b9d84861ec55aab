/* An observer is given a sample of the bench whenever something may have changed. Waveforms and the
 * learning of open choices are built on it. */
#ifndef LCDCOSIM_BENCH_OBSERVER_H
#define LCDCOSIM_BENCH_OBSERVER_H

#include "harness/base/board.h"
#include "model/pins.h"
#include "model/rule.h"

struct lcd_chip;

typedef struct {
    bool clk; /* as this device sees it */
    lcd_outputs_t design;
    lcd_outputs_t legal;
    const struct lcd_chip *model;
} device_sample_t;

typedef struct {
    uint64_t time_ns;
    bool rst_n, scl, sda, sync;
    bool controller_sda; /* SDA without the devices' pull */
    const char *decoded; /* the latest event on the bus, such as "mode-set 1:4, 1/3 bias, on" */
    lcd_rule_t broken;   /* the rule that fails in this sample, or LCD_RULE_NONE */
    device_sample_t devices[BOARD_MAX_DEVICES];
} bench_sample_t;

typedef struct observer observer_t;
struct observer {
    uint64_t from_ns; /* nothing earlier is shown */
    /* Called whenever anything may have changed. Time never goes back, but may stand still. */
    void (*see)(observer_t *self, const bench_sample_t *sample);
};

#endif
