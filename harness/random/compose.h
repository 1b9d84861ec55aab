/* Generates single transfers, biased towards boundary cases. */
#ifndef LCDCOSIM_RANDOM_COMPOSE_H
#define LCDCOSIM_RANDOM_COMPOSE_H

#include "harness/random/rng.h"
#include "harness/random/sequence.h"
#include "model/controller.h"

/* A write to the chip's address, with no words yet. */
transfer_t compose_empty(const lcd_controller_t *chip);

void compose_add_command(transfer_t *transfer, uint32_t command);

/* mode-set, for a single mode. */
void compose_add_mode(rng_t *rng, transfer_t *transfer, const lcd_part_t *part, uint8_t mode,
                      bool enabled);

uint8_t compose_pick_mode(rng_t *rng);

/* Each of these is meant for a chip in the state `chip`. */
transfer_t compose_fill(rng_t *rng, const lcd_controller_t *chip);
transfer_t compose_any(rng_t *rng, const lcd_controller_t *chip);

/* Data, and no command that affects the picture. */
transfer_t compose_update(rng_t *rng, const lcd_controller_t *chip);

/* Returns a transfer that sets every unknown register. It has no words if none is unknown. */
transfer_t compose_repair(rng_t *rng, const lcd_controller_t *chip);

#endif
