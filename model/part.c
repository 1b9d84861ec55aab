#include "part.h"

#include <stddef.h>

static const lcd_part_t parts[LCD_PART_COUNT] = {
    {
        .id = LCD_PCF85162,
        .name = "PCF85162",
        .revision = "5",
        .columns = 32,
        .subaddresses = 8,
        .power_on_reset = true,
        .framing = LCD_FRAMING_CONTINUE_BIT,
        .internal_clock = {{1440, 1850, 2640}, {1440, 1850, 2640}},
        .external_clock = {960, 0, 2640},
        .min_clock_level_ns = 60000,
    },
    {
        .id = LCD_PCA85162,
        .name = "PCA85162",
        .revision = "4.2",
        .columns = 32,
        .subaddresses = 8,
        .power_on_reset = true,
        .needs_nine_clocks = true,
        .framing = LCD_FRAMING_CONTINUE_BIT,
        .internal_clock = {{1920, 2640, 3600}, {1920, 2640, 3600}},
        .external_clock = {960, 0, 4800},
        .min_clock_level_ns = 60000,
    },
    {
        .id = LCD_PCA85262,
        .name = "PCA85262",
        .revision = "3",
        .columns = 32,
        .subaddresses = 4,
        .framing = LCD_FRAMING_CONTINUE_BIT,
        .internal_clock = {{3505, 4800, 6240}, {3505, 4800, 6240}},
        .external_clock = {960, 0, 6720},
        .min_clock_level_ns = 60000,
    },
    {
        .id = LCD_PCA85133,
        .name = "PCA85133",
        .revision = "3",
        .columns = 80,
        .subaddresses = 8,
        .power_on_reset = true,
        .has_ff_pin = true,
        .defines_straddle = true,
        .framing = LCD_FRAMING_CONTROL_BYTE,
        .internal_clock = {{1920, 2640, 3600}, {1440, 1970, 2640}},
        .external_clock = {800, 0, 5000},
        .min_clock_level_ns = 90000,
    },
};

const lcd_part_t *lcd_part(lcd_part_id_t id) {
    return &parts[id];
}

static bool same_name(const char *given, const char *upper_case) {
    for (; *upper_case != '\0'; given++, upper_case++) {
        bool is_letter = *upper_case >= 'A';
        if (*given != *upper_case && !(is_letter && *given == *upper_case - 'A' + 'a')) {
            return false;
        }
    }
    return *given == '\0';
}

const lcd_part_t *lcd_part_find(const char *name) {
    for (size_t id = 0; id < LCD_PART_COUNT; id++) {
        if (same_name(name, parts[id].name)) {
            return &parts[id];
        }
    }
    return NULL;
}
