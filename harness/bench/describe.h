/* Describes bytes, settings and pins for people, in the data sheet's words. */
#ifndef LCDCOSIM_BENCH_DESCRIBE_H
#define LCDCOSIM_BENCH_DESCRIBE_H

#include "model/controller.h"

typedef struct {
    char text[96];
} description_t;

/* "static", "1:2", "1:3", "1:4" or "unknown". */
const char *describe_mode(uint8_t mode);

/* "1/2", "1/3" or "unknown". */
const char *describe_bias(uint8_t half_bias);

/* Such as "mode-set 1:4, 1/3 bias, on". `before` is the controller as the byte found it. */
description_t describe_byte(const lcd_controller_t *before, const lcd_byte_t *byte);

/* What the next byte will be, such as "display data, 1:3, pointer 0". */
description_t describe_next_byte(const lcd_controller_t *controller);

/* Such as "0:3". */
description_t describe_device(uint32_t sa0, uint32_t a);

/* "BP2" or "S17". */
description_t describe_pin(uint32_t pin);

/* Such as "BP2-S17". */
description_t describe_element(uint32_t backplane, uint32_t column);

/* Such as "VSS" or "1/3 or VLCD". */
description_t describe_levels(lcd_levels_t levels);

/* Why traffic that reaches this open choice is not portable. */
const char *describe_open_choice(lcd_choice_t choice);

description_t describe(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
