#include "harness/verdict/frame.h"

json_t *frame_heading(const bench_t *bench, uint32_t device) {
    const lcd_controller_t *controller =
        lcd_chip_controller(&bench->devices[device].scoreboard.model);
    return json_pack("{ss ss ss}", "device", describe_device(controller->sa0, controller->a).text,
                     "mode", describe_mode(controller->settings.mode), "bias",
                     describe_bias(controller->settings.half_bias));
}

static json_t *frame_json(const bench_t *bench, uint32_t device,
                          const lcd_pins_t clocks[LCD_FRAME_CLOCKS]) {
    json_t *backplanes = json_array();
    json_t *segments = json_array();
    for (uint32_t pin = 0; pin < lcd_chip_pin_count(&bench->devices[device].scoreboard.model);
         pin++) {
        char levels[LCD_FRAME_CLOCKS];
        for (uint32_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
            levels[clock] = lcd_level_symbol(clocks[clock].pin[pin]);
        }
        json_array_append_new(pin < LCD_BACKPLANES ? backplanes : segments,
                              json_stringn(levels, sizeof levels));
    }
    json_t *frame = frame_heading(bench, device);
    json_object_set_new(frame, "bp", backplanes);
    json_object_set_new(frame, "s", segments);
    return frame;
}

json_t *frame_measured(const bench_t *bench, uint32_t device) {
    const meter_t *meter = &bench->devices[device].meter;
    lcd_pins_t clocks[LCD_FRAME_CLOCKS];
    if (meter->count < LCD_FRAME_CLOCKS) {
        return NULL;
    }
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        uint32_t position = meter_at(meter, 0)->position + LCD_FRAME_CLOCKS - age;
        clocks[position % LCD_FRAME_CLOCKS] = meter_at(meter, age)->pins;
    }
    return frame_json(bench, device, clocks);
}

json_t *frame_expected(const bench_t *bench, uint32_t device) {
    lcd_pins_t clocks[LCD_FRAME_CLOCKS];
    lcd_chip_target_frame(&bench->devices[device].scoreboard.model, clocks);
    return frame_json(bench, device, clocks);
}
