#include "harness/verdict/record.h"

#include "harness/report/plain.h"

json_t *record_device(const lcd_controller_t *controller) {
    json_t *rows = json_array();
    for (uint32_t row = 0; row < LCD_ROWS; row++) {
        char bits[LCD_MAX_COLUMNS];
        for (uint32_t column = 0; column < controller->part->columns; column++) {
            bits[column] = lcd_bit_symbol(lcd_ram_get(&controller->ram, column, row));
        }
        json_array_append_new(rows, json_stringn(bits, controller->part->columns));
    }
    return json_pack("{si si so}", "sa0", controller->sa0, "a", controller->a, "ram", rows);
}

json_t *record_capture(const capture_facts_t *capture) {
    return json_pack("{ss so so sI sI sI ss?}", "format", capture->format, "scl",
                     plain_json(capture->scl), "sda", plain_json(capture->sda), "first_ns",
                     (json_int_t)capture->first_ns, "last_ns", (json_int_t)capture->last_ns,
                     "idle_cut_ns", (json_int_t)capture->idle_cut_ns, "assumption",
                     capture->assumption);
}

json_t *record_rules(lcd_rule_set_t rules) {
    json_t *names = json_array();
    for (lcd_rule_t rule = 0; rule < LCD_RULE_COUNT; rule++) {
        if (rules & LCD_RULE_BIT(rule)) {
            json_array_append_new(names, json_string(lcd_rule_name(rule)));
        }
    }
    return names;
}

void record_error(json_t *run, const error_info_t *error) {
    json_object_update_new(run, json_pack("{ss s{si so}}", "verdict", "error", "error", "status",
                                          error->status, "message", plain_json(error->message)));
}
