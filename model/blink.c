#include "blink.h"

#include <string.h>

enum { WORDS = LCD_BLINK_LONGEST / 64 };

void lcd_blink_open(lcd_blink_t *blink) {
    blink->shape.first = 0;
    memset(blink->offsets, 0xff, sizeof blink->offsets);
}

void lcd_blink_allow(lcd_blink_t *blink, uint64_t offset) {
    offset %= LCD_BLINK_LONGEST;
    blink->offsets[offset / 64] |= (uint64_t)1 << offset % 64;
}

/* Which of the 64 offsets in `word` put `clock` in the off half. */
static uint64_t off_mask(uint64_t clock, uint32_t rate, uint32_t word) {
    uint32_t half = lcd_blink_period(rate) / 2;
    uint32_t count = (uint32_t)(clock % LCD_BLINK_LONGEST) + 64 * word;
    uint32_t left = half - count % half;
    uint64_t first_part = left >= 64 ? UINT64_MAX : ((uint64_t)1 << left) - 1;
    return count / half % 2 ? first_part : ~first_part;
}

/* A picture that hides the blinking for a whole frame may have hidden a whole half. */
static bool is_in_sight(const lcd_blink_shape_t *shape, uint64_t clock) {
    return shape->first != 0 && clock >= shape->origin &&
           clock <= shape->last_seen + LCD_FRAME_CLOCKS;
}

static uint32_t halves_of_shape(const lcd_blink_shape_t *shape, uint64_t clock, uint32_t period) {
    if (!is_in_sight(shape, clock)) {
        return LCD_BLINK_EITHER;
    }
    uint32_t place = (uint32_t)((clock - shape->origin) % period);
    uint32_t other = shape->first ^ LCD_BLINK_EITHER;
    if (place <= shape->first_until || place >= shape->first_again) {
        return shape->first;
    }
    if (shape->other_from == 0) {
        return place + LCD_BLINK_LEAST_HALF < period ? LCD_BLINK_EITHER : other;
    }
    if (place < shape->other_from) {
        return LCD_BLINK_EITHER;
    }
    if (place <= shape->other_until || place <= shape->first_until + LCD_BLINK_LEAST_HALF) {
        return other;
    }
    return place + LCD_BLINK_LEAST_HALF < shape->other_from + period ? LCD_BLINK_EITHER
                                                                     : shape->first;
}

static void keep_shape(lcd_blink_shape_t *shape, uint64_t clock, uint32_t period, uint32_t half) {
    if (!is_in_sight(shape, clock)) {
        *shape = (lcd_blink_shape_t){.first = half, .origin = clock, .first_again = period};
    }
    uint32_t place = (uint32_t)((clock - shape->origin) % period);
    bool early = shape->other_from == 0 || place < shape->other_from;
    shape->last_seen = clock;
    if (half != shape->first) {
        shape->repeated |= shape->other_from != 0 && clock >= shape->origin + period;
        shape->other_from = early ? place : shape->other_from;
        shape->other_until = place > shape->other_until ? place : shape->other_until;
    } else if (early) {
        shape->first_until = place > shape->first_until ? place : shape->first_until;
    } else {
        shape->first_again = place < shape->first_again ? place : shape->first_again;
    }
}

uint32_t lcd_blink_unequal_half(const lcd_blink_t *blink, uint32_t rate) {
    const lcd_blink_shape_t *shape = &blink->shape;
    uint32_t period = lcd_blink_period(rate);
    uint32_t least = shape->other_until - shape->other_from + 1;
    uint32_t most = shape->first_again - shape->first_until - 1;
    if (shape->first == 0 || !shape->repeated || (least <= period / 2 && period / 2 <= most)) {
        return 0;
    }
    uint32_t other = least > period / 2 ? least : most;
    return shape->first == LCD_BLINK_ON ? other : period - other;
}

uint32_t lcd_blink_halves(const lcd_blink_t *blink, uint64_t clock, uint32_t rate) {
    if (blink->any_shape) {
        return halves_of_shape(&blink->shape, clock, lcd_blink_period(rate));
    }
    uint32_t halves = 0;
    for (uint32_t word = 0; word < WORDS && halves != LCD_BLINK_EITHER; word++) {
        if (blink->offsets[word] != 0) {
            uint64_t off = off_mask(clock, rate, word);
            halves |= (blink->offsets[word] & off ? LCD_BLINK_OFF : 0U) |
                      (blink->offsets[word] & ~off ? LCD_BLINK_ON : 0U);
        }
    }
    return halves;
}

void lcd_blink_keep(lcd_blink_t *blink, uint64_t clock, uint32_t rate, uint32_t half) {
    if (blink->any_shape) {
        keep_shape(&blink->shape, clock, lcd_blink_period(rate), half);
        return;
    }
    for (uint32_t word = 0; word < WORDS; word++) {
        uint64_t off = off_mask(clock, rate, word);
        blink->offsets[word] &= half == LCD_BLINK_OFF ? off : ~off;
    }
}
