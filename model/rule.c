#include "rule.h"

#include <string.h>

typedef struct {
    const char *name;
    const char *sections[LCD_PART_COUNT]; /* PCF85162, PCA85162, PCA85262, PCA85133 */
    const char *summary;
} rule_row_t;

/* In the order of lcd_rule_t. */
static const rule_row_t rules[LCD_RULE_COUNT] = {
    {"bus.address", {"8.7", "7.7", "7.7", "8.7"}, "Only the address 011100 SA0 has any effect"},
    {"bus.write-only", {"8.7", "7.7", "7.7", "8.7"}, "A read gets no ACK and no data"},
    {"bus.ack-command",
     {"8.7", "7.7", "7.7", "8.7"},
     "Each device at the address acknowledges it, and every command and control byte"},
    {"bus.ack-data",
     {"8.7", "7.7", "7.7", "8.7"},
     "Only the selected device acknowledges display data"},
    {"bus.sda",
     {"8.4", "7.4", "7.4", "8.4"},
     "SDA is pulled for an ACK alone, and never moves while SCL is high"},
    {"bus.restart", {"8.2", "7.2", "7.2", "8.2"}, "A repeated START begins a new transfer"},
    {"bus.filter", {"8.6", "7.6", "7.6", "8.6"}, "Spikes of up to 50 ns have no effect"},
    {"bus.timing",
     {"13", "12", "12", "13"},
     "Any legal timing works, from a standstill to 400 kHz"},
    {"cmd.continue", {"7.1", "6.1", "6.1", NULL}, "Bit C says whether a command or data follows"},
    {"cmd.control", {NULL, NULL, NULL, "8.7"}, "A control byte's CO and RS say what follows"},
    {"cmd.decode", {"7.1", "6.1", "6.1", "7.12"}, "A command sets its own fields, and they last"},
    {"ram.fill",
     {"7.6", "6.6", "6.3", "7.10"},
     "Data fills the rows in use, MSB first, column by column"},
    {"ram.partial-column",
     {"7.6.4", "6.6.4", "6.3.4", "7.10.3"},
     "In 1:3 a byte leaves row 2 of its third column alone"},
    {"ram.pointer",
     {"7.6.1", "6.6.1", "6.3.1", "7.10.1"},
     "Each byte advances the data pointer by 8, 4, 3 or 2, in every device"},
    {"ram.subaddress",
     {"7.6.2", "6.6.2", "6.3.2", "7.10.2"},
     "The subaddress counter selects the device, and advances when the pointer overflows"},
    {"ram.straddle",
     {NULL, NULL, NULL, "7.10.4"},
     "Bits past the last column go to the next device, which acknowledges"},
    {"ram.bank",
     {"7.6.5", "6.6.5", "6.3.5", "7.10.6"},
     "Input bank 1 writes from row 2, in static and 1:2 only"},
    {"lcd.disabled", {"7.1.1", "6.1.1", "6.1.1", "7.12"}, "With E = 0 every output is at VLCD"},
    {"lcd.frame", {"7.4.3", "6.4.3", "6.2.3", "7.6"}, "A frame lasts 24 periods of CLK"},
    {"lcd.backplane",
     {"7.5.1", "6.5.1", "6.9.1", "7.9"},
     "Backplanes are selected in order, for equal times; spare ones repeat others"},
    {"lcd.segment", {"7.6", "6.6", "6.3", "7.10"}, "Each segment output shows its RAM column"},
    {"lcd.bias",
     {"7.3.1", "6.3.1", "6.6", "7.2"},
     "Bit B selects 1/2 or 1/3 bias when multiplexing"},
    {"lcd.bank",
     {"7.6.5", "6.6.5", "6.3.5", "7.10.5"},
     "Output bank 1 shows from row 2, in static and 1:2 only"},
    {"lcd.dc", {"7.3", "6.3", "6.8", "7.4"}, "No element sees a DC voltage over a frame"},
    {"lcd.rms", {"7.3.3", "6.3.3", "6.7", "7.3"}, "On and off RMS voltages are as tabulated"},
    {"blink.rate",
     {"7.1.5.1", "6.1.5.1", "6.1.5.1", "7.11"},
     "The blink period is 768, 1536 or 3072 periods of CLK"},
    {"blink.alternate",
     {"7.1.5", "6.1.5", "6.1.5", "7.11"},
     "Bit AB alternates the banks, in static and 1:2 only"},
    {"clock.source",
     {"7.4", "6.4", "6.2", "7.5"},
     "OSC selects an internal clock within range, or pin CLK"},
    {"sync.assert",
     {"14.1", "13.3", "13.1", "14.1"},
     "SYNC is pulled in every frame, for at least 1 us"},
    {"sync.follow", {"14.1", "13.3", "13.1", "14.1"}, "A device aligns to another that pulls SYNC"},
    {"reset.state", {"7.2", "6.2", NULL, "7.1"}, "Power-on gives the default settings"},
    {"reset.none", {NULL, NULL, "6.4", NULL}, "The start-up sequence works from any state"},
    {"bus.stretch", {"6.2", "5.2", "5.2", "6.2"}, "SCL is an input, and is never pulled low"},
    {"bus.format",
     {"8.2", "7.2", "7.2", "8.2"},
     "A START followed at once by a STOP, or clocks with no START, do no harm"},
    {"clock.stopped",
     {"7.4.2", "6.4.2", "6.2.2", "7.5.2"},
     "While CLK is stopped the pins freeze, and the bus still works"},
    {"blink.duty",
     {"7.1.5.1", "6.1.5.1", "6.1.5.1", "7.11"},
     "The two halves of a blink are equal"},
    {"ram.overflow",
     {"7.6.2", "6.6.2", "6.3.2", NULL},
     "Firmware can refresh all columns again and again without a device-select"},
};

const char *lcd_rule_name(lcd_rule_t rule) {
    return rule < LCD_RULE_COUNT ? rules[rule].name : "none";
}

const char *lcd_rule_summary(lcd_rule_t rule) {
    return rule < LCD_RULE_COUNT ? rules[rule].summary : "";
}

const char *lcd_rule_section(lcd_rule_t rule, const lcd_part_t *part) {
    return rule < LCD_RULE_COUNT ? rules[rule].sections[part->id] : NULL;
}

lcd_rule_set_t lcd_part_rules(const lcd_part_t *part) {
    lcd_rule_set_t set = 0;
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        set |= lcd_rule_section(rule, part) != NULL ? LCD_RULE_BIT(rule) : 0;
    }
    return set & ~LCD_ADVISORIES;
}

lcd_rule_t lcd_rule_find(const char *name) {
    lcd_rule_t rule = LCD_RULE_BUS_ADDRESS;
    while (rule < LCD_RULE_COUNT && strcmp(name, rules[rule].name) != 0) {
        rule++;
    }
    return rule;
}
