#include "backlog.h"

#include <string.h>

static bool is_visible(const lcd_backlog_t *backlog) {
    return (backlog->seen.may_be_0[0] | backlog->seen.may_be_1[0]) != 0;
}

/* Finds the values that the bus no longer allows. Returns whether the design may still hold one. */
static bool find_replaced(const lcd_backlog_t *backlog, const lcd_ram_t *now, lcd_ram_t *old) {
    const lcd_ram_t *seen = &backlog->seen;
    uint64_t replaced = 0;
    uint64_t held = 0;
    for (uint32_t word = 0; word < LCD_RAM_WORDS; word++) {
        old->may_be_0[word] = backlog->from_bus.may_be_0[word] & ~now->may_be_0[word];
        old->may_be_1[word] = backlog->from_bus.may_be_1[word] & ~now->may_be_1[word];
        replaced |= old->may_be_0[word] | old->may_be_1[word];
        held |= (old->may_be_0[word] & seen->may_be_0[word]) |
                (old->may_be_1[word] & seen->may_be_1[word]);
    }
    /* An earlier store may yet put a replaced value there. */
    return (is_visible(backlog) && backlog->count == 0 ? held : replaced) != 0;
}

static void add_store(lcd_backlog_t *backlog, lcd_store_t store) {
    if (backlog->count == LCD_BACKLOG_DEPTH) {
        lcd_ram_merge(&store.old, &backlog->stores[--backlog->count].old);
    }
    backlog->stores[backlog->count++] = store;
}

bool lcd_backlog_update(lcd_backlog_t *backlog, lcd_bus_t *bus, uint64_t time_ns) {
    bool dropped = false;
    while (lcd_backlog_deadline(backlog) <= time_ns) {
        memmove(backlog->stores, backlog->stores + 1, --backlog->count * sizeof *backlog->stores);
        dropped = true;
    }
    if (bus->content_narrowed && bus->store_due_ns > time_ns) {
        lcd_store_t store = {.due_ns = bus->store_due_ns};
        if (find_replaced(backlog, &bus->content.ram, &store.old)) {
            add_store(backlog, store);
            bus->events |= is_visible(backlog) ? LCD_EVENT_LAG : 0;
        }
    }
    backlog->legal = backlog->from_bus = bus->content.ram;
    for (uint32_t i = 0; i < backlog->count; i++) {
        lcd_ram_merge(&backlog->legal, &backlog->stores[i].old);
    }
    return dropped;
}
