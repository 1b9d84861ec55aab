#include <criterion/criterion.h>
#include <math.h>

#include "tests/model/helpers.h"

enum { PINS = LCD_BACKPLANES + 1, S0 = LCD_BACKPLANES };

/* One frame of the backplanes and S0, whose column holds the low four bits of `column`. */
static void draw(const lcd_choices_t *choices, uint32_t backplanes, bool half_bias, uint32_t column,
                 lcd_pins_t frame[LCD_FRAME_CLOCKS]) {
    lcd_ram_t ram = {.may_be_0 = {~(uint64_t)column}, .may_be_1 = {column}};
    lcd_scene_t scene = {.settings = {(uint8_t)(1 << (backplanes - 1)), LCD_NO_BLINK, LCD_BIT_1,
                                      half_bias ? LCD_BIT_1 : LCD_BIT_0, LCD_BIT_0, LCD_BIT_0},
                         .blink_halves = LCD_BLINK_ON,
                         .ram = &ram};
    for (scene.position = 0; scene.position < LCD_FRAME_CLOCKS; scene.position++) {
        lcd_drive(choices, &scene, PINS, &frame[scene.position]);
    }
}

static symbols_t phases(const lcd_choices_t *choices, uint32_t backplanes, bool half_bias,
                        uint32_t column, uint32_t pin) {
    lcd_pins_t frame[LCD_FRAME_CLOCKS];
    symbols_t symbols = {""};
    draw(choices, backplanes, half_bias, column, frame);
    for (uint32_t phase = 0; phase < 2 * backplanes; phase++) {
        symbols.text[phase] = lcd_level_symbol(frame[phase * 12 / backplanes].pin[pin]);
    }
    return symbols;
}

Test(drive, reference_waveforms) {
    const lcd_choices_t reference = {{0}};
    cr_assert_str_eq(phases(&reference, 4, false, 0xb, 0).text, "03212121");
    cr_assert_str_eq(phases(&reference, 4, false, 0xb, 1).text, "21032121");
    cr_assert_str_eq(phases(&reference, 4, false, 0xb, S0).text, "30301230");
    cr_assert_str_eq(phases(&reference, 3, false, 0, 3).text, "210321");
    cr_assert_str_eq(phases(&reference, 2, true, 1, 2).text, "03hh");
    cr_assert_str_eq(phases(&reference, 2, true, 1, S0).text, "3003");
    cr_assert_str_eq(phases(&reference, 1, false, 0, 3).text, "03");
    cr_assert_str_eq(phases(&reference, 1, false, 0, S0).text, "03");
}

Test(drive, other_legal_waveforms) {
    lcd_choices_t choices = {.option[LCD_CHOICE_INVERSION] = LCD_INVERSION_HALF_FRAME};
    cr_assert_str_eq(phases(&choices, 4, false, 0, 1).text, "20221311");
    choices.option[LCD_CHOICE_POLARITY] = LCD_POLARITY_HIGH_FIRST;
    cr_assert_str_eq(phases(&choices, 4, false, 0, 1).text, "13112022");
}

/* PCF85162 rev. 5, Table 14; the last two rows from its equations 1 and 2. */
Test(drive, every_element_has_the_tabulated_rms_and_no_dc) {
    static const struct {
        uint32_t backplanes;
        bool half_bias;
        double off, on;
    } table[] = {{1, false, 0, 1},         {1, true, 0, 1},          {2, true, 0.354, 0.791},
                 {2, false, 0.333, 0.745}, {3, false, 0.333, 0.638}, {4, false, 0.333, 0.577},
                 {3, true, 0.408, 0.707},  {4, true, 0.433, 0.661}};
    for (uint32_t trial = 0; trial < 4 * 16 * sizeof table / sizeof table[0]; trial++) {
        uint32_t column = trial / 4 % 16;
        uint32_t line = trial / 64;
        lcd_choices_t choices = {
            .option = {[LCD_CHOICE_INVERSION] = trial & 1, [LCD_CHOICE_POLARITY] = trial >> 1 & 1}};
        lcd_pins_t frame[LCD_FRAME_CLOCKS];
        draw(&choices, table[line].backplanes, table[line].half_bias, column, frame);
        for (uint32_t row = 0; row < table[line].backplanes; row++) {
            int32_t sum = 0;
            int32_t squares = 0;
            for (uint32_t clock = 0; clock < LCD_FRAME_CLOCKS; clock++) {
                int32_t volts = lcd_level_sixths(frame[clock].pin[row]) -
                                lcd_level_sixths(frame[clock].pin[S0]);
                sum += volts;
                squares += volts * volts;
            }
            cr_assert_eq(sum, 0);
            cr_assert_float_eq(sqrt(squares / 24.0) / 6,
                               column >> row & 1 ? table[line].on : table[line].off, 0.0006);
        }
    }
}

/* Table 12. */
Test(blink, each_rate_has_its_period_in_equal_halves) {
    static const uint32_t periods[] = {0, 768, 1536, 3072};
    lcd_blink_t blink = {0};
    lcd_blink_allow(&blink, 100);
    for (uint32_t bf = 1; bf <= 3; bf++) {
        for (uint32_t clock = 0; clock < 7000; clock++) {
            bool on = (clock + 100) % periods[bf] < periods[bf] / 2;
            cr_assert_eq(lcd_blink_halves(&blink, clock, 1U << bf),
                         on ? LCD_BLINK_ON : LCD_BLINK_OFF);
        }
    }
}

Test(blink, one_change_fixes_the_phase_and_no_change_leaves_none) {
    lcd_blink_t blink = {0};
    lcd_blink_open(&blink);
    lcd_blink_keep(&blink, 499, 1 << 1, LCD_BLINK_ON);
    cr_assert_eq(lcd_blink_halves(&blink, 500, 1 << 1), LCD_BLINK_EITHER);
    lcd_blink_keep(&blink, 500, 1 << 1, LCD_BLINK_OFF);
    cr_assert_eq(lcd_blink_halves(&blink, 500 + 383, 1 << 1), LCD_BLINK_OFF);
    cr_assert_eq(lcd_blink_halves(&blink, 500 + 384, 1 << 1), LCD_BLINK_ON);

    lcd_blink_open(&blink);
    for (uint32_t clock = 0; clock < 384; clock++) {
        lcd_blink_keep(&blink, clock, 1 << 1, LCD_BLINK_ON);
    }
    cr_assert_eq(lcd_blink_halves(&blink, 384, 1 << 1), LCD_BLINK_OFF);
}

/* Plays a divider that starts `ahead` clocks into its period. Returns the first clock that the
 * model refuses, or 0. The picture hides the blinking for `hidden` clocks of each frame. */
static uint32_t first_refused(lcd_blink_t *blink, uint32_t on, uint32_t off, uint32_t ahead,
                              uint32_t hidden) {
    *blink = (lcd_blink_t){.any_shape = true};
    for (uint32_t clock = 1; clock < 3 * LCD_BLINK_SHORTEST; clock++) {
        uint32_t half = (clock + ahead) % (on + off) < on ? LCD_BLINK_ON : LCD_BLINK_OFF;
        if (clock % LCD_FRAME_CLOCKS < hidden) {
            continue;
        }
        if ((lcd_blink_halves(blink, clock, 1 << 1) & half) == 0) {
            return clock;
        }
        lcd_blink_keep(blink, clock, 1 << 1, half);
    }
    return 0;
}

Test(blink, any_division_of_the_right_period_is_legal_and_an_unequal_one_is_told) {
    static const uint32_t off_halves[] = {48, 192, 383, 384, 385, 720};
    lcd_blink_t blink;
    for (uint32_t ahead = 0; ahead < LCD_BLINK_SHORTEST; ahead += 7) {
        for (size_t i = 0; i < sizeof off_halves / sizeof off_halves[0]; i++) {
            uint32_t off = off_halves[i];
            cr_assert_eq(first_refused(&blink, 768 - off, off, ahead, 18), 0);
            cr_assert(off != 384 || lcd_blink_unequal_half(&blink, 1 << 1) == 0);
            cr_assert_eq(first_refused(&blink, 768 - off, off, ahead, 0), 0);
            cr_assert_eq(lcd_blink_unequal_half(&blink, 1 << 1), off == 384 ? 0 : off);
        }
    }
}

Test(blink, a_wrong_period_or_a_mere_flash_is_refused_and_not_called_unequal) {
    static const uint32_t halves[][2] = {{384, 385}, {383, 384}, {192, 192}, {768, 768},
                                         {768, 0},   {721, 47},  {47, 721}};
    lcd_blink_t blink;
    for (uint32_t ahead = 0; ahead < LCD_BLINK_SHORTEST; ahead += 7) {
        for (size_t i = 0; i < sizeof halves / sizeof halves[0]; i++) {
            cr_assert_neq(first_refused(&blink, halves[i][0], halves[i][1], ahead, 0), 0,
                          "%u + %u from %u", halves[i][0], halves[i][1], ahead);
            cr_assert(i < 2 || lcd_blink_unequal_half(&blink, 1 << 1) == 0);
        }
    }
}
