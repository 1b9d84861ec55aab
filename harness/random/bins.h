/* Functional coverage. A coverpoint belongs to a rule, and is crossed with the drive modes and
 * banks in which it matters. Each combination is a bin. */
#ifndef LCDCOSIM_RANDOM_BINS_H
#define LCDCOSIM_RANDOM_BINS_H

#include <jansson.h>

#include "harness/random/sequence.h"
#include "harness/stimulus/stimulus.h"
#include "model/controller.h"

/* A name that ends in _FIRST starts a range of coverpoints, one for each value of the type that is
 * named beside it. */
typedef enum {
    AT_SA0_LOW,
    AT_SA0_HIGH,
    AT_OTHER_SA0,
    AT_NEAR_ADDRESS,
    AT_GENERAL_CALL,
    AT_FAR_ADDRESS,
    AT_ADDRESS_AS_DATA,
    AT_READ_NOTHING,
    AT_READ_BYTES,
    AT_ADDRESS_ALONE,
    AT_COMMAND_SELECTED,
    AT_COMMAND_UNSELECTED,
    AT_DATA_SELECTED,
    AT_DATA_UNSELECTED,
    AT_EMPTY_TRANSFER,
    AT_RESTART_AFTER_ADDRESS,
    AT_RESTART_AFTER_COMMAND,
    AT_RESTART_AFTER_DATA,
    AT_RESTART_AFTER_NACK,
    AT_START_IN_ADDRESS,
    AT_START_IN_COMMAND,
    AT_START_IN_DATA,
    AT_STOP_IN_ADDRESS,
    AT_STOP_IN_COMMAND,
    AT_STOP_IN_DATA,
    AT_SPIKES_FIRST,                                    /* spikes_t, without SPIKES_NONE */
    AT_PACE_FIRST = AT_SPIKES_FIRST + SPIKES_COUNT - 1, /* pace_t */
    AT_STALL = AT_PACE_FIRST + PACE_COUNT,
    AT_THEN_COMMAND_FIRST,                                              /* lcd_command_t */
    AT_THEN_DATA_FIRST = AT_THEN_COMMAND_FIRST + LCD_UNDEFINED_COMMAND, /* lcd_command_t */
    AT_CONTROL_FIRST = AT_THEN_DATA_FIRST + LCD_UNDEFINED_COMMAND,      /* CO and RS */
    AT_CONTROL_SPARE_BITS = AT_CONTROL_FIRST + 4,
    AT_COMMAND_FIRST, /* lcd_command_t */
    AT_MODE_SPARE_BIT = AT_COMMAND_FIRST + LCD_UNDEFINED_COMMAND + 1,
    AT_POINTER_PAST_END,
    AT_FIRST_COLUMN,
    AT_ALIGNED_COLUMN,
    AT_UNALIGNED_COLUMN,
    AT_LAST_COLUMN,
    AT_PARTIAL_OVER_0,
    AT_PARTIAL_OVER_1,
    AT_POINTER_ADVANCED,
    AT_POINTER_KEPT,
    AT_POINTER_ADVANCED_UNSELECTED,
    AT_OVERFLOW_OUT,
    AT_OVERFLOW_IN,
    AT_COUNTER_WRAP,
    AT_STRADDLE_OUT,
    AT_STRADDLE_IN,
    AT_HIDDEN_BANK_WRITTEN,
    AT_DISABLED,
    AT_CLK_SHAPE_FIRST, /* clk_shape_t */
    AT_CLK_STOPPED = AT_CLK_SHAPE_FIRST + CLK_COUNT,
    AT_MODE_CHANGE_FIRST, /* the mode before, by its backplanes */
    AT_SHOWN = AT_MODE_CHANGE_FIRST + LCD_BACKPLANES,
    AT_WRITTEN_WHILE_SHOWN,
    AT_THIRD_BIAS,
    AT_HALF_BIAS,
    AT_BANKS_DIFFER,
    AT_BLINK_RATE_FIRST, /* BF, from 1 */
    AT_BLINK_NORMAL = AT_BLINK_RATE_FIRST + 3,
    AT_BLINK_ALTERNATE,
    AT_INTERNAL_CLOCK,
    AT_INTERNAL_CLOCK_FF_LOW,
    AT_CASCADE,
    AT_CASCADE_BOTH_SA0,
    AT_CLOCKS_DROPPED,
    AT_DEFAULTS_USED,
    AT_STARTED_UP,
    COVERPOINT_COUNT,
} coverpoint_t;

enum {
    BINS_PER_COVERPOINT = 2 * LCD_BACKPLANES,
    BIN_COUNT = COVERPOINT_COUNT * BINS_PER_COVERPOINT
};

typedef uint32_t bin_t;
enum { BIN_NONE = BIN_COUNT };

typedef struct {
    uint8_t bits[COVERPOINT_COUNT]; /* a bit for each bin of the coverpoint */
} bin_set_t;

/* What the sequences of one job have in common. */
typedef struct {
    stimulus_context_t context;
    bool board_given; /* they keep the context's devices, and do not choose their own */
} random_scope_t;

/* `mode` is a set of modes and `bank` an lcd_bit_t. Returns BIN_NONE if the coverpoint depends on
 * one that is not known. */
bin_t bin_of(coverpoint_t coverpoint, uint8_t mode, uint8_t bank);

lcd_rule_t bin_rule(bin_t bin, const lcd_part_t *part);

/* Does nothing for BIN_NONE. */
void bin_set_add(bin_set_t *set, bin_t bin);
void bin_set_unite(bin_set_t *set, const bin_set_t *other);
bool bin_set_has(const bin_set_t *set, bin_t bin);

bin_set_t bins_reachable(const random_scope_t *scope);

/* The report's `coverage.bins`: for each rule, for each reachable bin, its entry of `counts`. */
json_t *bins_json(const random_scope_t *scope, const uint32_t *counts);

#endif
