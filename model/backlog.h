/* The stores that a chip may still have to make. The data sheets say only that display data is
 * stored as it arrives (PCF85162 rev. 5, 7.6), and the one delay that they bound is the driver's
 * 30 us. So a RAM bit may keep its old value for that long after its byte's ACK clock, although
 * the next bytes are coming in. */
#ifndef LCDCOSIM_MODEL_BACKLOG_H
#define LCDCOSIM_MODEL_BACKLOG_H

#include "bus.h"

/* Two are enough at 400 kHz. If a bus is so fast that more are needed, the last ones share a
 * deadline. */
enum { LCD_BACKLOG_DEPTH = 4 };

typedef struct {
    lcd_ram_t old; /* the values that the store replaces */
    uint64_t due_ns;
} lcd_store_t;

typedef struct {
    lcd_ram_t legal;    /* what the RAM may hold now */
    lcd_ram_t from_bus; /* what it may hold if no store is outstanding */
    lcd_ram_t seen;     /* the design's RAM; no bit is set if it cannot be seen */
    uint32_t count;
    lcd_store_t stores[LCD_BACKLOG_DEPTH]; /* the earliest deadline comes first */
} lcd_backlog_t;

/* Follows the bus's content, and drops the stores that are due. A design whose RAM shows that it
 * has made a store gets no more time for it. Returns whether a store was dropped. */
bool lcd_backlog_update(lcd_backlog_t *backlog, lcd_bus_t *bus, uint64_t time_ns);

static inline uint64_t lcd_backlog_deadline(const lcd_backlog_t *backlog) {
    return backlog->count > 0 ? backlog->stores[0].due_ns : LCD_NEVER;
}

#endif
