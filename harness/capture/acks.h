/* Follows the transfers, and takes the original chip's ACKs out of SDA, so that what is left is
 * what the controller and the other targets drove. */
#ifndef LCDCOSIM_CAPTURE_ACKS_H
#define LCDCOSIM_CAPTURE_ACKS_H

#include "harness/capture/edges.h"
#include "harness/capture/sink.h"
#include "model/controller.h"

enum { ACKS_HELD = 256 };

/* The caller sets the fields before `open`, and zeroes the rest. */
typedef struct {
    address_set_t addresses;
    spool_t *out;
    bool levels[LINE_COUNT];
    lcd_controller_t chip; /* a decoder, to tell commands from display data */

    bool open;      /* inside a transfer */
    uint32_t rises; /* of SCL in this byte */
    uint64_t bytes; /* whole ones in this transfer */
    uint8_t shift, address_byte;

    /* The edges from the end of a byte's 8th clock to the rise of SCL after its ACK clock. */
    spool_item_t held[ACKS_HELD];
    uint32_t held_count;
    bool low_before; /* the 8th bit was 0 */

    uint64_t starts;
    uint64_t early_clocks; /* before the first START */
    bool addressed;
    bool mode_set;         /* a mode-set came */
    bool data_before_mode; /* display data came before any mode-set */
    uint8_t read_answered; /* an address of the board at which a read got an ACK; else 0 */
} acks_t;

/* Nothing reaches `out` before the first START. */
void acks_take(acks_t *acks, spool_item_t edge);
void acks_finish(acks_t *acks);

#endif
