/* Stores display data in the RAM, and advances the data pointer and the subaddress counter
 * (PCF85162 rev. 5, 7.6; PCA85133 rev. 3, 7.10). */
#ifndef LCDCOSIM_MODEL_STORAGE_H
#define LCDCOSIM_MODEL_STORAGE_H

#include "controller.h"

/* Stores a byte of display data, and advances the pointer and the counter. */
void lcd_storage_write(lcd_controller_t *controller, lcd_byte_t *byte);

/* Adds to `ram` what it would hold if bit `index` (0 is the MSB) of the next byte were stored
 * already. Returns whether that adds anything. */
bool lcd_storage_preview(const lcd_controller_t *controller, lcd_ram_t *ram, uint32_t index,
                         lcd_bit_t value);

/* Handles a data byte that was cut short: the pointer, and every bit that the byte could have
 * reached, become unknown. */
void lcd_storage_abandon(lcd_controller_t *controller);

/* Steps the subaddress counter if that was left for the next byte of display data. */
void lcd_storage_take_pending_step(lcd_controller_t *controller);

/* Makes the pointer and the counter of `into` allow whatever those of `from` do. */
void lcd_storage_merge_address(lcd_controller_t *into, const lcd_controller_t *from);

void lcd_storage_forget_ram(lcd_ram_t *ram);

/* The set of all the part's subaddresses. */
uint8_t lcd_storage_any_subaddress(const lcd_part_t *part);

#endif
