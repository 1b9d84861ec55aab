/* Reads a RAM that the socket does not show, by having the design display it. That takes the bus
 * away from the input and changes the design's settings, so nothing can be judged afterwards. */
#ifndef LCDCOSIM_VERDICT_READOUT_H
#define LCDCOSIM_VERDICT_READOUT_H

#include "harness/verdict/evidence.h"

/* Reads all four rows in 1:4, from an idle bus. Returns false if the pins show no valid frame. */
bool readout_ram(bench_t *bench, uint32_t device, feed_t feed, lcd_ram_t *ram);

/* Finds out whether the RAM is wrong, or only the way from it to the pins. Overwrites the RAM. */
readout_t readout_check(bench_t *bench, uint32_t device, feed_t feed);

#endif
