#include "inspect.h"
#include "storage.h"

static uint32_t lowest_offset(const lcd_timing_t *timing) {
    uint32_t offset = 0;
    while (offset < LCD_FRAME_CLOCKS && (timing->offsets >> offset & 1) == 0) {
        offset++;
    }
    return offset;
}

uint32_t lcd_chip_position(const lcd_chip_t *chip) {
    return (uint32_t)((chip->timing.clock + lowest_offset(&chip->timing)) % LCD_FRAME_CLOCKS);
}

lcd_window_t lcd_chip_window(const lcd_chip_t *chip) {
    const lcd_timing_t *timing = &chip->timing;
    bool slow = timing->choices.option[LCD_CHOICE_MODE_CHANGE] == LCD_CHANGE_MIXTURE;
    if (chip->display.in_transition) {
        return LCD_WINDOW_FRAME;
    }
    if (slow && timing->settings_changed + LCD_CHANGE_CLOCKS >= timing->clock) {
        return LCD_WINDOW_SETTINGS;
    }
    return lcd_timing_pins_moving(timing, chip->time_ns) ? LCD_WINDOW_DELAY : LCD_WINDOW_NONE;
}

void lcd_chip_target_levels(const lcd_chip_t *chip, lcd_pins_t *levels) {
    const lcd_controller_t *controller = &chip->bus.controller;
    lcd_view_t view;
    lcd_timing_view(&chip->timing, lowest_offset(&chip->timing), &view);
    lcd_timing_view_content(&chip->timing, &view);
    view.scene.settings = controller->settings;
    view.scene.ram = &controller->ram;
    lcd_drive(&controller->choices, &view.scene, chip->display.pin_count, levels);
}

void lcd_chip_target_frame(const lcd_chip_t *chip, lcd_pins_t frame[LCD_FRAME_CLOCKS]) {
    const lcd_controller_t *controller = &chip->bus.controller;
    lcd_scene_t scene = {
        .settings = controller->settings, .blink_halves = LCD_BLINK_ON, .ram = &controller->ram};
    if (lcd_is_single(scene.settings.blink) && scene.settings.blink != LCD_NO_BLINK &&
        lcd_blink_halves(&chip->timing.blink, chip->timing.clock, scene.settings.blink) ==
            LCD_BLINK_OFF) {
        scene.blink_halves = LCD_BLINK_OFF;
    }
    for (; scene.position < LCD_FRAME_CLOCKS; scene.position++) {
        lcd_drive(&controller->choices, &scene, chip->display.pin_count, &frame[scene.position]);
    }
}

lcd_controller_t lcd_controller_at_data(const lcd_controller_t *controller) {
    lcd_controller_t stepped = *controller;
    lcd_storage_take_pending_step(&stepped);
    return stepped;
}
