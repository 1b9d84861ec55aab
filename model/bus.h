/* Turns SCL and SDA into bytes for the controller, and says when the chip must pull SDA (PCF85162
 * rev. 5, section 8). It covers the input filters, START, STOP, bits and the ACK.
 *
 * A chip may act on a byte at any time from its last bit until just after its ACK clock. So beside
 * the controller, which acts at once, the bus keeps the "content": all the values that the RAM and
 * the settings may have in the meantime. */
#ifndef LCDCOSIM_MODEL_BUS_H
#define LCDCOSIM_MODEL_BUS_H

#include "controller.h"

#define LCD_NEVER UINT64_MAX

/* The RAM and the settings that the display may be reading. While a byte arrives, they allow both
 * the old values and the new. */
typedef struct {
    lcd_ram_t ram;
    lcd_settings_t settings;
    bool timing_open; /* the frame may be restarting */
    bool blink_open;  /* the blink divider may be restarting */
} lcd_content_t;

typedef struct {
    bool pin;
    bool level; /* the level after the spike filter */
    uint64_t moved_ns;
} lcd_line_t;

/* What has happened on the bus since the events were last taken (inspect.h). */
enum {
    LCD_EVENT_START = 1 << 0,
    LCD_EVENT_STOP = 1 << 1,
    LCD_EVENT_BYTE = 1 << 2,  /* the 8th bit is in: see `byte` */
    LCD_EVENT_ACK = 1 << 3,   /* the ACK clock has risen: see `sda.level` */
    LCD_EVENT_ABORT = 1 << 4, /* with START or STOP: it cut short a byte meant for us */
    LCD_EVENT_LAG = 1 << 5,   /* the bus goes on, and the design's RAM is seen to lack `byte` */
};

typedef struct {
    lcd_line_t scl, sda;
    uint64_t scl_rose_ns;
    uint64_t scl_fell_ns; /* or the end of a spike soon after, which may restart a filter */
    bool in_transfer;
    uint8_t rises; /* of SCL in this byte: up to 8 bits, then the ACK clock */
    uint8_t shift;

    lcd_controller_t controller;
    lcd_controller_t before; /* the controller just before `byte` */
    lcd_byte_t byte;         /* the last whole byte */

    lcd_content_t content;
    /* Values were added to `content`, or removed from it. The chip clears these flags. */
    bool content_widened, content_narrowed;
    uint64_t due_ns;       /* when `content` must have caught up, if SCL does not rise first */
    uint64_t store_due_ns; /* the last such time, which holds for the RAM even so (backlog.h) */

    lcd_bit_t pull;      /* what the SDA pull must be at the next or present SCL high */
    lcd_bit_t last_pull; /* what it had to be at the SCL high before that */
    uint32_t events;
    lcd_rule_set_t exercised;
} lcd_bus_t;

void lcd_bus_init(lcd_bus_t *bus, const lcd_controller_t *controller);

/* Sets the pins. Call lcd_bus_step() for every deadline up to `time_ns` first. */
void lcd_bus_set(lcd_bus_t *bus, uint64_t time_ns, bool scl, bool sda);

/* Acts on whatever is due at lcd_bus_deadline(). */
void lcd_bus_step(lcd_bus_t *bus, uint64_t time_ns);

/* Brings `content` up to date with the controller. */
void lcd_bus_commit(lcd_bus_t *bus);

/* The time at which the filter will have decided that the line's last move is not a spike. */
static inline uint64_t lcd_line_deadline(const lcd_line_t *line) {
    return line->pin == line->level ? LCD_NEVER : line->moved_ns + LCD_SPIKE_NS + 1;
}

static inline uint64_t lcd_earlier(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t lcd_bus_deadline(const lcd_bus_t *bus) {
    return lcd_earlier(lcd_earlier(lcd_line_deadline(&bus->scl), lcd_line_deadline(&bus->sda)),
                       bus->due_ns);
}

/* Whether a line has moved too recently to tell an edge from a spike. */
static inline bool lcd_bus_undecided(const lcd_bus_t *bus) {
    return bus->scl.pin != bus->scl.level || bus->sda.pin != bus->sda.level;
}

/* What the SDA pull may be now: while SCL is low it is on its way from one value to the next. */
static inline lcd_bit_t lcd_bus_legal_pull(const lcd_bus_t *bus) {
    if (bus->controller.startup != LCD_STARTUP_DONE) {
        return LCD_BIT_EITHER;
    }
    return bus->scl.level ? bus->pull : (lcd_bit_t)(bus->pull | bus->last_pull);
}

#endif
