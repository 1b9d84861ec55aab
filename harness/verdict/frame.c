#include "harness/verdict/frame.h"

result_frame_t frame_heading(run_result_t *result, const bench_t *bench, uint32_t device) {
    const lcd_controller_t *controller =
        lcd_chip_controller(&bench->devices[device].scoreboard.model);
    return (result_frame_t){
        .device = result_text(result, describe_device(controller->sa0, controller->a).text),
        .mode = describe_mode(controller->settings.mode),
        .bias = describe_bias(controller->settings.half_bias)};
}

static result_frame_t *frame_of(run_result_t *result, const bench_t *bench, uint32_t device,
                                const lcd_pins_t clocks[LCD_FRAME_CLOCKS]) {
    result_frame_t frame = frame_heading(result, bench, device);
    for (uint32_t pin = 0; pin < lcd_chip_pin_count(&bench->devices[device].scoreboard.model);
         pin++) {
        char levels[LCD_FRAME_CLOCKS + 1] = "";
        for (uint32_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
            levels[clock] = lcd_level_symbol(clocks[clock].pin[pin]);
        }
        text_list_t *pins = pin < LCD_BACKPLANES ? &frame.bp : &frame.s;
        LIST_ADD(&result->arena, *pins, result_text(result, levels));
    }
    return arena_copy(&result->arena, &frame, sizeof frame);
}

result_frame_t *frame_measured(run_result_t *result, const bench_t *bench, uint32_t device) {
    const meter_t *meter = &bench->devices[device].meter;
    lcd_pins_t clocks[LCD_FRAME_CLOCKS];
    if (meter->count < LCD_FRAME_CLOCKS) {
        return NULL;
    }
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        uint32_t position = meter_at(meter, 0)->position + LCD_FRAME_CLOCKS - age;
        clocks[position % LCD_FRAME_CLOCKS] = meter_at(meter, age)->pins;
    }
    return frame_of(result, bench, device, clocks);
}

result_frame_t *frame_expected(run_result_t *result, const bench_t *bench, uint32_t device) {
    lcd_pins_t clocks[LCD_FRAME_CLOCKS];
    lcd_chip_target_frame(&bench->devices[device].scoreboard.model, clocks);
    return frame_of(result, bench, device, clocks);
}
