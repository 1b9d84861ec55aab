#include <math.h>

#include "harness/base/memory.h"
#include "harness/verdict/evidence.h"

static void add_damage(damage_t *damage, uint32_t row, uint32_t column, description_t expected,
                       description_t actual) {
    if (damage->count++ == 0) {
        damage->element = describe_element(row, column);
        damage->expected = expected;
        damage->actual = actual;
    }
}

/* PCF85162 rev. 5, 7.3.3, equations 1 and 2. */
static double tabulated_rms(const lcd_settings_t *settings, bool on) {
    double n = lcd_mode_backplanes(settings->mode);
    double a = settings->half_bias == LCD_BIT_1 || settings->mode == LCD_STATIC ? 1 : 2;
    return sqrt((a * a + (on ? 2 : -2) * a + n) / (n * (1 + a) * (1 + a)));
}

static void inspect(const bench_device_t *device, damage_t *dc, damage_t *rms) {
    const lcd_controller_t *controller = lcd_chip_controller(&device->scoreboard.model);
    double on = tabulated_rms(&controller->settings, true);
    double off = tabulated_rms(&controller->settings, false);
    for (uint32_t column = 0; column < controller->part->columns; column++) {
        for (uint32_t row = 0; row < LCD_BACKPLANES; row++) {
            meter_element_t element = meter_element(&device->meter, row, column);
            if (element.known && fabs(element.dc) > 1e-9) {
                add_damage(dc, row, column, describe("no DC"), describe("%+.3f DC", element.dc));
            }
            if (element.known && fabs(element.rms - on) > 1e-3 && fabs(element.rms - off) > 1e-3) {
                add_damage(rms, row, column, describe("%.3f or %.3f RMS", off, on),
                           describe("%.3f RMS", element.rms));
            }
        }
    }
}

/* Whether the scene explains the first `pin_count` pins over the last frame, if the design is
 * `slip` clocks ahead of the model. */
static bool fits_at(const bench_t *bench, const meter_t *meter, lcd_scene_t scene,
                    uint32_t pin_count, uint32_t slip) {
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        scene.position =
            (meter_at(meter, 0)->position + slip + LCD_FRAME_CLOCKS - age) % LCD_FRAME_CLOCKS;
        if (!lcd_drive_explains(&bench->setup.choices, &scene, pin_count,
                                &meter_at(meter, age)->pins)) {
            return false;
        }
    }
    return true;
}

/* The least slip at which it does, in either half of a blink; LCD_FRAME_CLOCKS if there is none. */
static uint32_t find_slip(const bench_t *bench, const meter_t *meter, lcd_scene_t scene,
                          uint32_t pin_count) {
    for (uint32_t trial = 0; trial < 2 * LCD_FRAME_CLOCKS; trial++) {
        scene.blink_halves = trial % 2 == 0 ? LCD_BLINK_ON : LCD_BLINK_OFF;
        if (fits_at(bench, meter, scene, pin_count, trial / 2)) {
            return trial / 2;
        }
    }
    return LCD_FRAME_CLOCKS;
}

bool evidence_frame_shows(const bench_t *bench, uint32_t device, const lcd_ram_t *ram) {
    const lcd_chip_t *model = &bench->devices[device].scoreboard.model;
    lcd_scene_t scene = {.settings = lcd_chip_controller(model)->settings, .ram = ram};
    return find_slip(bench, &bench->devices[device].meter, scene, lcd_chip_pin_count(model)) <
           LCD_FRAME_CLOCKS;
}

/* Tries every value of each setting. Those of one mode-set are tried together. */
static uint32_t wrong_registers(const bench_t *bench, const meter_t *meter,
                                const lcd_scene_t *scene, uint32_t pin_count) {
    const lcd_settings_t *right = &scene->settings;
    lcd_settings_t trials[2 * LCD_BACKPLANES + 3];
    register_id_t changed[COUNT_OF(trials)] = {REGISTER_ENABLE, REGISTER_OUTPUT_BANK,
                                               REGISTER_BLINK};
    for (uint32_t i = 0; i < COUNT_OF(trials); i++) {
        trials[i] = *right;
    }
    trials[0].enabled ^= LCD_BIT_EITHER;
    trials[1].output_bank ^= LCD_BIT_EITHER;
    trials[2].blink = LCD_ANY_BLINK & ~LCD_NO_BLINK;
    trials[2].alternate =
        right->blink == LCD_NO_BLINK ? LCD_BIT_0 : right->alternate ^ LCD_BIT_EITHER;
    uint32_t registers = 0;
    for (uint32_t i = 0; i < COUNT_OF(trials); i++) {
        if (i >= 3) {
            trials[i].mode = (uint8_t)(1U << (i - 3) / 2);
            trials[i].half_bias = i % 2 == 0 ? LCD_BIT_0 : LCD_BIT_1;
            changed[i] = trials[i].mode != right->mode ? REGISTER_MODE : REGISTER_BIAS;
        }
        lcd_scene_t other = {.settings = trials[i], .ram = scene->ram};
        registers |=
            find_slip(bench, meter, other, pin_count) < LCD_FRAME_CLOCKS ? 1U << changed[i] : 0;
    }
    return registers;
}

static uint32_t count_wrong_columns(const bench_t *bench, const meter_t *meter, lcd_scene_t scene,
                                    uint32_t pin_count, uint32_t slip) {
    bool wrong[LCD_MAX_PINS] = {false};
    uint32_t count = 0;
    scene.blink_halves = LCD_BLINK_EITHER;
    for (uint32_t age = 0; age < LCD_FRAME_CLOCKS; age++) {
        lcd_pins_t legal;
        scene.position =
            (meter_at(meter, 0)->position + slip + LCD_FRAME_CLOCKS - age) % LCD_FRAME_CLOCKS;
        lcd_drive(&bench->setup.choices, &scene, pin_count, &legal);
        for (uint32_t pin = LCD_BACKPLANES; pin < pin_count; pin++) {
            bool fits = lcd_level_fits(meter_at(meter, age)->pins.pin[pin], legal.pin[pin]);
            count += !fits && !wrong[pin];
            wrong[pin] |= !fits;
        }
    }
    return count;
}

void evidence_of_pins(evidence_t *evidence, const bench_t *bench) {
    const bench_device_t *device = &bench->devices[evidence->device];
    const lcd_controller_t *controller = lcd_chip_controller(&device->scoreboard.model);
    const meter_t *meter = &device->meter;
    uint32_t pin_count = lcd_chip_pin_count(&device->scoreboard.model);
    lcd_scene_t scene = {.settings = controller->settings, .ram = &controller->ram};
    pin_evidence_t *pins = &evidence->pins;
    uint32_t slip = find_slip(bench, meter, scene, LCD_BACKPLANES);
    pins->examined = true;
    pins->period = meter_frame_clocks(meter);
    pins->period = pins->period == 0 && pins->brief ? LCD_FRAME_CLOCKS : pins->period;
    pins->backplanes_right = slip < LCD_FRAME_CLOCKS;
    pins->slipped = pins->backplanes_right && slip != 0;
    pins->right = evidence_frame_shows(bench, evidence->device, &controller->ram);
    if (pins->right) {
        return;
    }
    pins->wrong_columns = count_wrong_columns(bench, meter, scene, pin_count, slip);
    evidence->registers = wrong_registers(bench, meter, &scene, pin_count);
    if (scene.settings.enabled == LCD_BIT_1 && lcd_is_single(scene.settings.mode) &&
        pins->period == LCD_FRAME_CLOCKS && meter_steady_clocks(meter) >= LCD_FRAME_CLOCKS) {
        inspect(device, &pins->dc, &pins->rms);
    }
}
