/* Gathers the evidence on a mismatch, by letting the design run on and measuring it. One wrong
 * level cannot tell a frame of the wrong length from a wrong backplane, nor one wrong bit a dead
 * cell from a wrong pointer. Nothing here names a rule. */
#ifndef LCDCOSIM_VERDICT_EVIDENCE_H
#define LCDCOSIM_VERDICT_EVIDENCE_H

#include "harness/verdict/trail.h"

/* The stimulus for letting the design run on. */
typedef struct {
    const step_t *(*next)(void *context); /* the rest of the input; NULL at its end */
    void (*put_back)(void *context, const step_t *step); /* `next` returns this first */
    bool (*play)(void *context, const char *lines); /* plays lines of a vector, from an idle bus */
    void *context;
} feed_t;

/* Plays lines that are formatted as by printf(). */
bool feed_play(feed_t feed, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* What the pins tell of a RAM that is out of sight: see readout.h. */
typedef enum { READOUT_NONE, READOUT_RIGHT, READOUT_WRONG, READOUT_MISWIRED } readout_t;

/* What the design's RAM made of the byte that was on the bus. */
typedef struct {
    bool examined;
    bool right; /* the RAM is as the model has it */
    bool unchanged;
    bool as_data;     /* the byte is no data, but was stored */
    bool at_column_0; /* it went where a pointer that was cleared would put it */
    uint32_t wrong_bits;
} ram_evidence_t;

/* The elements that one frame at the pins harms, and the first of them. */
typedef struct {
    uint32_t count;
    description_t element, expected, actual;
} damage_t;

/* The frame that the design drives once it has had time to settle. */
typedef struct {
    bool examined;
    bool out_of_reach; /* a recording ended, or its bus never rested for long enough */
    bool brief;        /* the rest was too short to be sure of the frame's length */
    bool right;        /* it is what the model calls for, from some starting point */
    bool slipped;      /* that point is not the model's */
    uint32_t period;   /* in CLK periods; 0 if the backplanes do not repeat */
    bool backplanes_right;
    uint32_t wrong_columns;
    damage_t dc, rms;
} pin_evidence_t;

typedef struct {
    lcd_violation_t violation;
    uint32_t device;
    /* The device's trail, its model, and the last whole byte with the model as that found it. For
     * a wrong RAM bit they are taken once its byte has ended. */
    device_trail_t trail;
    lcd_controller_t model, before;
    lcd_byte_t byte;
    bool clk_missing;      /* the first device should drive CLK, and has never done so */
    bool moved;            /* the output had just changed, rather than missed a deadline */
    uint64_t recovered_ns; /* how long after the mismatch it became right; 0 if it did not */
    uint32_t registers;    /* a bit for each register whose being wrong would explain the outputs */
    bool awaited_stop;     /* the RAM became right when the transfer was ended */
    /* The likeliest of those registers was loaded again, or a refused address sent again, and the
     * outputs were then right, or still wrong. */
    enum { RELOAD_UNTRIED, RELOAD_MENDS, RELOAD_FAILS } reload;
    readout_t readout;
    ram_evidence_t ram;
    pin_evidence_t pins;
} evidence_t;

/* `evidence` comes with `violation` and `device` set, and the rest zero. */
void evidence_gather(evidence_t *evidence, bench_t *bench, const trail_t *trail, feed_t feed);

/* The likeliest of a set of registers, which is not empty. */
register_id_t evidence_likeliest(uint32_t registers);

/* Loads that register again and repeats what failed. This tells a feature that does not work from a
 * register that was lost on the way. Likewise, a refused address is sent again, and a byte that was
 * not stored gets a STOP. It takes the bus away from the input. A recorded design cannot be asked;
 * there, loading is taken to mend a cleared pointer, or a value that has worked before.
 */
void evidence_reload(evidence_t *evidence, bench_t *bench, feed_t feed);

/* The parts of evidence_gather(): for the last whole byte, for the last frame, and to play the
 * input on until an ACK clock or the transfer has ended. */
void evidence_take_state(evidence_t *evidence, const byte_trail_t *state);
void evidence_of_ram(evidence_t *evidence, const lcd_ram_t *seen);
void evidence_of_pins(evidence_t *evidence, const bench_t *bench);
void evidence_finish_byte(bench_t *bench, const lcd_bus_t *bus, feed_t feed);

/* Ends the byte and the transfer that are under way, so that other traffic can follow. */
void evidence_take_bus(bench_t *bench, uint32_t device, feed_t feed);

/* Whether the device's last frame shows this RAM, under the model's settings. */
bool evidence_frame_shows(const bench_t *bench, uint32_t device, const lcd_ram_t *ram);

/* A recorded design cannot be paused, so its input is played on instead. The first lets this much
 * time pass, or less if SCL is about to move. The second goes on until the bus has rested for some
 * frames. It returns the periods of CLK in that rest, or 0 if there is none. */
void evidence_follow(bench_t *bench, feed_t feed, uint64_t duration_ns);
uint64_t evidence_follow_to_rest(bench_t *bench, feed_t feed, const meter_t *meter);

#endif
