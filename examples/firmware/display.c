#include "display.h"

/* PCF85162 rev. 5, section 7. */
enum {
    ADDRESS = 0x38,
    CONTINUE = 0x80, /* another command follows */
    LOAD_DATA_POINTER = 0x00,
    MODE_SET = 0x40, /* 1:4 multiplex, 1/3 bias */
    ENABLE = 0x08,
    DEVICE_SELECT = 0x60,
    COLUMNS_PER_DIGIT = 2,
};

/* From the most significant bit: a c b dp f e g d. */
static const uint8_t font[] = {0xed, 0x60, 0xa7, 0xe3, 0x6a, 0xcb, 0xcf, 0xe0, 0xef, 0xeb};

bool display_print(uint8_t position, const char *text) {
    uint8_t bytes[2 + DISPLAY_DIGITS];
    size_t count = 0;
    /* After the last digit is filled, some chips have moved on to the next subaddress. Selecting
     * the device each time works with all of them. */
    bytes[count++] = CONTINUE | DEVICE_SELECT;
    bytes[count++] = (uint8_t)(LOAD_DATA_POINTER | position * COLUMNS_PER_DIGIT);
    for (; *text != '\0' && position < DISPLAY_DIGITS; text++, position++) {
        bytes[count++] = *text >= '0' && *text <= '9' ? font[*text - '0'] : 0;
    }
    return count == 2 || i2c_write(ADDRESS, bytes, count);
}

bool display_init(void) {
    const uint8_t off = MODE_SET;
    const uint8_t on = MODE_SET | ENABLE;
    return i2c_write(ADDRESS, &off, 1) && display_print(0, "                ") &&
           i2c_write(ADDRESS, &on, 1);
}
