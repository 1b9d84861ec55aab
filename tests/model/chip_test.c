/* The windows of time, each probed on both sides of its end. */
#include <criterion/criterion.h>

#include "model/inspect.h"
#include "tests/model/helpers.h"

static rig_t rig;
static lcd_outputs_t design; /* what the test, playing the design, drives */
static lcd_violation_t violation;

static bool observe(void) {
    return lcd_chip_observe(&rig.chip, &design, LCD_ALL_SIGNALS, &violation);
}

static void power_on(const lcd_choices_t *choices) {
    rig_init(&rig, LCD_PCF85162, choices);
    design = (lcd_outputs_t){.sda_pull = LCD_BIT_0, .sync_pull = LCD_BIT_0};
    memset(&design.lcd, LCD_VLCD, sizeof design.lcd);
    cr_assert(observe());
}

Test(chip, a_pulse_of_50_ns_is_a_spike_and_one_of_51_is_a_clock) {
    for (uint64_t width = 50; width <= 51; width++) {
        power_on(NULL);
        rig_start(&rig);
        rig_set(&rig, LCD_PIN_SCL, true, width);
        rig_set(&rig, LCD_PIN_SCL, false, 1000);
        cr_assert_eq(rig_byte(&rig, 0x70), width == 50 ? LCD_BIT_1 : LCD_BIT_0);
    }
}

Test(chip, edges_in_one_instant_are_data_not_start_or_stop) {
    power_on(NULL);
    rig_start(&rig);
    for (uint32_t bit = 0; bit < 8; bit++) {
        rig.pins = LCD_PIN_SYNC | LCD_PIN_SCL | (0x70 << bit & 0x80 ? LCD_PIN_SDA : 0);
        rig_wait(&rig, 1000);
        rig.pins ^= LCD_PIN_SCL | LCD_PIN_SDA;
        rig_wait(&rig, 1000);
    }
    rig_set(&rig, LCD_PIN_SDA, true, 1000);
    rig_set(&rig, LCD_PIN_SCL, true, 1000);
    cr_assert_eq(rig_legal(&rig).sda_pull, LCD_BIT_1);
}

Test(chip, the_ack_needs_100_ns_of_set_up) {
    for (uint64_t setup = 99; setup <= 100; setup++) {
        power_on(NULL);
        rig_start(&rig);
        rig_bits(&rig, 0x70, 7);
        rig_set(&rig, LCD_PIN_SCL, true, 1000);
        rig_set(&rig, LCD_PIN_SCL, false, 500);
        design.sda_pull = LCD_BIT_1;
        cr_assert(observe());
        rig_wait(&rig, setup);
        rig_set(&rig, LCD_PIN_SCL, true, 100);
        cr_assert_eq(observe(), setup == 100);
        cr_assert(setup == 100 || violation.rule == LCD_RULE_BUS_SDA);
    }
}

/* Moves the design's SDA pull this long after SCL has fallen, and says whether that is legal. */
static bool answers_after(uint64_t delay_ns, lcd_bit_t pull) {
    rig_set(&rig, LCD_PIN_SCL, true, 1000);
    rig_set(&rig, LCD_PIN_SCL, false, delay_ns);
    design.sda_pull = pull;
    bool legal = observe();
    cr_assert(legal || (violation.rule == LCD_RULE_BUS_TIMING && violation.delay_ns == delay_ns));
    if (!legal) {
        lcd_chip_excuse(&rig.chip, &design, &violation);
    }
    rig_wait(&rig, 1000);
    cr_assert(observe());
    return legal;
}

Test(chip, the_ack_and_its_release_come_within_900_ns) {
    for (uint64_t delay = 900; delay <= 901; delay++) {
        power_on(NULL);
        rig_start(&rig);
        rig_bits(&rig, 0x70, 7);
        cr_assert_eq(answers_after(delay, LCD_BIT_1), delay == 900);
        cr_assert_eq(answers_after(delay, LCD_BIT_0), delay == 900);
    }
}

Test(chip, only_a_design_that_can_pull_scl_is_judged_for_it) {
    const lcd_rule_set_t stretch = LCD_RULE_BIT(LCD_RULE_BUS_STRETCH);
    power_on(NULL);
    rig_write(&rig, "38 40");
    cr_assert_not(lcd_chip_exercised(&rig.chip) & stretch);
    lcd_chip_set_scl_pull(&rig.chip, LCD_BIT_0);
    cr_assert(observe());
    cr_assert(lcd_chip_exercised(&rig.chip) & stretch);
    lcd_chip_set_scl_pull(&rig.chip, LCD_BIT_EITHER);
    cr_assert_not(observe());
    cr_assert_eq(violation.rule, LCD_RULE_BUS_STRETCH);
}

static bool pulls_in_a_read_unnoticed(void) {
    design.sda_pull = LCD_BIT_0;
    rig_start(&rig);
    rig_byte(&rig, 0x71);
    cr_assert(observe());
    design.sda_pull = LCD_BIT_1;
    return observe();
}

Test(chip, data_in_a_read_is_wrong_and_is_excused_until_the_bus_is_free) {
    power_on(NULL);
    cr_assert_not(pulls_in_a_read_unnoticed());
    cr_assert_eq(violation.rule, LCD_RULE_BUS_WRITE_ONLY);

    lcd_chip_excuse(&rig.chip, &design, &violation);
    rig_set(&rig, LCD_PIN_SCL, true, 1000);
    cr_assert(observe());

    rig_set(&rig, LCD_PIN_SCL, false, 1000);
    design.sda_pull = LCD_BIT_0;
    cr_assert(observe());
    rig_stop(&rig);
    cr_assert(observe());
    cr_assert_not(pulls_in_a_read_unnoticed());
}

Test(chip, a_bit_is_old_then_either_then_new) {
    power_on(NULL);
    rig_write(&rig, "38 00 00");
    rig_start(&rig);
    rig_byte(&rig, 0x70);
    rig_byte(&rig, 0x00);
    rig_bits(&rig, 0xff, 2);
    lcd_outputs_t legal = rig_legal(&rig);
    cr_assert_eq(lcd_ram_get(&legal.ram, 0, 1), LCD_BIT_EITHER);
    cr_assert_eq(lcd_ram_get(&legal.ram, 0, 2), LCD_BIT_0);
    rig_bits(&rig, 0xff, 7);
    rig_set(&rig, LCD_PIN_SCL, true, LCD_DRIVER_DELAY_NS);
    legal = rig_legal(&rig);
    cr_assert_str_eq(ram_row(&legal.ram, 3, 0, 2).text, "11");
}

/* A byte and its ACK clock at 400 kHz. It ends as SCL falls. */
static void fast_byte(uint8_t value) {
    for (uint32_t bit = 0; bit < 9; bit++) {
        rig_wait(&rig, 300);
        rig_set(&rig, LCD_PIN_SDA, value << bit & 0x80, 1000);
        rig_set(&rig, LCD_PIN_SCL, true, 1200);
        rig_set(&rig, LCD_PIN_SCL, false, 0);
    }
}

/* Judges a RAM with these values in row 0 of its first columns, and 0 in the other rows. */
static bool ram_passes(const char *row) {
    lcd_outputs_t seen = rig_legal(&rig);
    for (uint32_t bit = 0; bit < LCD_ROWS * strlen(row); bit++) {
        bool set = bit % LCD_ROWS == 0 && row[bit / LCD_ROWS] == '1';
        lcd_ram_set(&seen.ram, bit / LCD_ROWS, bit % LCD_ROWS, set ? LCD_BIT_1 : LCD_BIT_0);
    }
    lcd_violation_t violation;
    for (uint32_t changed = LCD_SIGNAL_RAM;
         !lcd_chip_observe(&rig.chip, &seen, changed, &violation); changed = 0) {
        if (violation.signal == LCD_SIGNAL_RAM) {
            return false;
        }
    }
    return true;
}

static void begin_data_over_zeros(void) {
    power_on(NULL);
    rig_write(&rig, "38 00 00 00 00");
    rig_start(&rig);
    rig_byte(&rig, 0x70);
    rig_byte(&rig, 0x00);
    cr_assert(ram_passes("000000"));
}

Test(chip, each_store_may_take_30_us_while_the_next_byte_comes) {
    begin_data_over_zeros();
    fast_byte(0x88);
    fast_byte(0x88);
    rig_wait(&rig, 1300);
    rig_set(&rig, LCD_PIN_SCL, true, 6100);
    cr_assert(ram_passes("000000"), "29.9 us after the first ACK clock");
    cr_assert(ram_passes("001100"), "the second byte may land first");
    cr_assert_not(ram_passes("000010"), "a wrong cell gets no time");
    rig_wait(&rig, 100);
    cr_assert_not(ram_passes("001100"));
    rig_wait(&rig, 22400);
    cr_assert(ram_passes("110000"));
    rig_wait(&rig, 100);
    cr_assert_not(ram_passes("110000"));
    cr_assert(ram_passes("111100"));
}

Test(chip, a_store_that_was_seen_gets_no_more_time) {
    begin_data_over_zeros();
    fast_byte(0x88);
    rig_wait(&rig, 1300);
    cr_assert(ram_passes("110000"));
    rig_set(&rig, LCD_PIN_SCL, true, 100);
    cr_assert_not(ram_passes("000000"));
}

Test(chip, a_stop_aborts_only_once_a_byte_has_begun) {
    lcd_choices_t open = open_choices();
    for (uint32_t bits = 0; bits <= 8; bits++) {
        power_on(&open);
        rig_write(&rig, "38 00 ff ff");
        rig_start(&rig);
        rig_byte(&rig, 0x70);
        rig_byte(&rig, 0x00);
        rig_bits(&rig, 0, bits);
        rig_stop(&rig);
        lcd_outputs_t legal = rig_legal(&rig);
        cr_assert_str_eq(ram_row(&legal.ram, 0, 0, 4).text, bits == 0 ? "1111" : "xx11");
        cr_assert_eq(rig.chip.bus.controller.data_pointer, bits == 0 ? 0 : LCD_POINTER_UNKNOWN);
    }
}

/* Plays a design that drives the lowest legal level on each pin, and pulls SYNC when it must. */
static void follow_the_model(uint32_t clocks) {
    for (uint32_t edge = 0; edge < 2 * clocks; edge++) {
        rig_set(&rig, LCD_PIN_CLK, edge % 2 == 0, 0);
        rig_t ahead = rig;
        ahead.chip.timing.offsets = 1;
        rig_wait(&ahead, 40000);
        lcd_outputs_t legal = rig_legal(&ahead);
        for (uint32_t pin = 0; pin < LCD_MAX_PINS; pin++) {
            design.lcd.pin[pin] = legal.lcd.pin[pin] & -legal.lcd.pin[pin];
        }
        design.sync_pull = legal.sync_pull == LCD_BIT_0 ? LCD_BIT_0 : LCD_BIT_1;
        cr_assert(observe());
        rig_wait(&rig, 200000);
        cr_assert(observe());
    }
}

/* Ends in the first CLK period of a phase of static drive, with every element off. */
static void begin_static_phase(const lcd_choices_t *choices) {
    power_on(choices);
    follow_the_model(24);
    rig_write(&rig, "38 c9 00 00 00 00 00");
    follow_the_model(96);
    for (lcd_levels_t level = design.lcd.pin[0]; design.lcd.pin[0] == level;) {
        follow_the_model(1);
    }
}

/* Ends in the last CLK period of that phase. */
static void run_static_display(void) {
    begin_static_phase(NULL);
    follow_the_model(11);
}

/* Whether the element on this segment may now be shown on, or off, in static drive. */
static bool may_show(uint32_t segment, bool on) {
    rig_t trial = rig;
    lcd_outputs_t seen = design;
    seen.lcd.pin[LCD_BACKPLANES + segment] = design.lcd.pin[0] ^ (on ? LCD_VSS | LCD_VLCD : 0);
    bool legal = lcd_chip_observe(&trial.chip, &seen, LCD_SIGNAL_LCD, &violation);
    rig_wait(&trial, 40000);
    return legal && lcd_chip_observe(&trial.chip, &seen, LCD_SIGNAL_LCD, &violation);
}

Test(chip, a_held_latch_is_a_deadline_and_an_exact_one_is_a_point) {
    for (uint32_t held = 0; held <= 1; held++) {
        lcd_choices_t choices = open_choices();
        begin_static_phase(held ? &choices : NULL);
        rig_write(&rig, "38 00 80");
        for (uint32_t clock = 0; clock < 12; clock++) {
            cr_assert_eq(may_show(0, true), held, "clock %u", clock);
            cr_assert(may_show(0, false));
            cr_assert_not(may_show(1, true), "the RAM never held this");
            follow_the_model(1);
        }
        cr_assert(may_show(0, true));
        cr_assert_not(may_show(0, false), "the next phase has begun");
    }
}

Test(chip, a_pin_has_30_us_to_follow_clk) {
    run_static_display();
    rig_set(&rig, LCD_PIN_CLK, true, LCD_DRIVER_DELAY_NS);
    cr_assert(observe());
    cr_assert_eq(lcd_chip_deadline(&rig.chip), rig.time_ns + 1);
    rig_wait(&rig, 1);
    cr_assert_not(observe());
    cr_assert_eq(violation.signal, LCD_SIGNAL_LCD);
}

Test(chip, a_pin_may_not_move_early_nor_be_x) {
    run_static_display();
    design.lcd.pin[9] ^= LCD_VSS | LCD_VLCD;
    cr_assert_not(observe());
    cr_assert_eq(violation.index, 9);

    run_static_display();
    design.lcd.pin[9] = LCD_ANY_LEVEL;
    cr_assert_not(observe());
}

Test(chip, only_a_pin_that_is_due_to_move_may_pass_through_other_levels) {
    static const lcd_levels_t way[] = {LCD_THIRD, LCD_VLCD, LCD_ANY_LEVEL, LCD_VSS};
    run_static_display();
    rig_set(&rig, LCD_PIN_CLK, true, 1000);
    for (size_t i = 0; i < sizeof way; i++) {
        design.lcd.pin[9] = way[i];
        cr_assert(observe());
    }

    run_static_display();
    follow_the_model(1);
    rig_set(&rig, LCD_PIN_CLK, true, 1000);
    cr_assert(observe());
    design.lcd.pin[9] = LCD_THIRD;
    cr_assert_not(observe());
    cr_assert_eq(violation.index, 9);
}

Test(chip, a_mixture_of_settings_ends_with_the_next_whole_frame) {
    lcd_choices_t open = open_choices();
    power_on(&open);
    rig_write(&rig, "38 48");
    rig_clocks(&rig, 60);
    rig_write(&rig, "38 40");
    rig_clocks(&rig, 47);
    cr_assert_neq(rig_legal(&rig).lcd.pin[0], LCD_VLCD);
    rig_clocks(&rig, 2);
    cr_assert_eq(rig_legal(&rig).lcd.pin[0], LCD_VLCD);
}

/* Whether all backplanes may rest at VSS, and all segments at `level`, after the mode-set. The
 * display was blank, and in 1:4. */
static bool may_show_after(const char *mode_set, lcd_levels_t level) {
    lcd_choices_t open = open_choices();
    open.option[LCD_CHOICE_FRAME_PHASE] = LCD_FRAME_RESTARTS_ALWAYS;
    power_on(&open);
    rig_write(&rig, "38 c8 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
    rig_clocks(&rig, 60);
    rig_write(&rig, mode_set);
    rig_clocks(&rig, 1);
    memset(&design.lcd, level, sizeof design.lcd);
    memset(&design.lcd, LCD_VSS, LCD_BACKPLANES);
    cr_assert(observe(), "the pins may be on their way");
    rig_wait(&rig, LCD_DRIVER_DELAY_NS);
    cr_assert(observe());
    rig_wait(&rig, 1);
    return lcd_chip_observe(&rig.chip, &design, 0, &violation);
}

Test(chip, a_restarted_frame_shows_a_mixture_of_old_and_new_and_nothing_else) {
    cr_assert(may_show_after("38 49", LCD_VSS));
    cr_assert_not(may_show_after("38 48", LCD_VSS));
    cr_assert_eq(violation.rule, LCD_RULE_LCD_BACKPLANE);
    cr_assert_not(may_show_after("38 4b", LCD_THIRD));
}

Test(chip, another_devices_sync_moves_the_frame_to_its_last_slot) {
    power_on(NULL);
    rig_write(&rig, "38 48");
    rig_clocks(&rig, 5);
    rig_set(&rig, LCD_PIN_CLK, true, 100);
    rig_set(&rig, LCD_PIN_SYNC, false, 2000);
    rig_set(&rig, LCD_PIN_SYNC, true, 200000);
    rig_set(&rig, LCD_PIN_CLK, false, 200000);
    rig_clocks(&rig, 2 * LCD_FRAME_CLOCKS);
    cr_assert_eq(rig_legal(&rig).lcd.pin[3], LCD_VSS);
    cr_assert_eq(rig_legal(&rig).sync_pull, LCD_BIT_1);

    memset(&design.lcd, LCD_VSS, sizeof design.lcd);
    design.sync_pull = LCD_BIT_1;
    cr_assert_not(observe());
    cr_assert_eq(violation.rule, LCD_RULE_SYNC_FOLLOW);

    lcd_chip_excuse(&rig.chip, &design, &violation);
    cr_assert_eq(rig_legal(&rig).lcd.pin[3], LCD_ANY_LEVEL);
}

Test(chip, a_sync_pulse_is_followed_from_1_us_on_and_at_any_time) {
    for (uint64_t width = LCD_SYNC_LOW_NS - 1; width <= LCD_SYNC_LOW_NS; width++) {
        power_on(NULL);
        rig_write(&rig, "38 48");
        rig_clocks(&rig, 5);
        rig_set(&rig, LCD_PIN_SYNC, false, width);
        rig_set(&rig, LCD_PIN_SYNC, true, 1000);
        rig_clocks(&rig, 1);
        cr_assert_eq(__builtin_popcount(rig.chip.timing.offsets), width < LCD_SYNC_LOW_NS ? 24 : 2);
    }
}

Test(chip, the_internal_clock_keeps_the_least_high_and_low_times) {
    for (uint32_t trial = 0; trial < 4; trial++) {
        uint64_t short_ns = trial % 2 ? 60000 : 59900;
        uint64_t high_ns = trial / 2 ? short_ns : 500000 - short_ns;
        bool legal = true;
        power_on(NULL);
        lcd_chip_init(&rig.chip, lcd_part(LCD_PCF85162), (lcd_straps_t){0}, NULL);
        for (uint32_t edge = 0; edge < 4; edge++) {
            rig_set(&rig, LCD_PIN_CLK, edge % 2 == 0, edge % 2 == 0 ? high_ns : 500000 - high_ns);
            legal = legal && observe();
        }
        cr_assert_eq(legal, trial % 2);
        cr_assert(legal || strcmp(violation.detail, trial / 2 ? "high" : "low") == 0);
    }
}

Test(chip, the_internal_clock_stays_in_its_range) {
    static const struct {
        uint32_t hz;
        bool ff, legal;
    } cases[] = {{1430, true, false}, {1440, true, true},   {2640, true, true},
                 {2650, true, false}, {1910, false, false}, {1920, false, true},
                 {3600, false, true}, {3610, false, false}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        power_on(NULL);
        lcd_chip_init(&rig.chip, lcd_part(LCD_PCA85133), (lcd_straps_t){.ff = cases[i].ff}, NULL);
        for (uint32_t edge = 0; edge < 3; edge++) {
            rig_set(&rig, LCD_PIN_CLK, edge % 2 == 0, 500000000 / cases[i].hz);
        }
        cr_assert_eq(observe(), cases[i].legal, "%u Hz", cases[i].hz);
    }
}

/* The worked example of docs/design.md. Clock 0 is the period that holds the mode-set. */
Test(chip, the_backplanes_narrow_the_frame_offset_down_to_one) {
    static const int possible[] = {
        [24] = 24, [25] = 23, [26] = 22, [27] = 22, [28] = 22,
        [29] = 22, [30] = 19, [31] = 18, [47] = 2,  [48] = 1,
    };
    lcd_choices_t held = lcd_choices_held(&(lcd_choices_t){{0}});
    lcd_ram_t ram = {0};
    memset(ram.may_be_0, 0xff, sizeof ram.may_be_0);
    power_on(&held);
    rig_write(&rig, "38 cc 48");
    lcd_scene_t scene = {
        .settings = rig.chip.bus.controller.settings, .blink_halves = LCD_BLINK_ON, .ram = &ram};
    for (uint32_t clock = 1; clock <= 48; clock++) {
        scene.position = (clock + LCD_FRAME_CLOCKS - 3) % LCD_FRAME_CLOCKS;
        rig_set(&rig, LCD_PIN_CLK, true, 0);
        lcd_drive(&held, &scene, LCD_MAX_PINS, &design.lcd);
        design.sync_pull = scene.position == 18 ? LCD_BIT_1 : LCD_BIT_0;
        cr_assert(observe());
        rig_wait(&rig, 200000);
        cr_assert(observe());
        rig_set(&rig, LCD_PIN_CLK, false, 200000);
        if (possible[clock] != 0) {
            cr_expect_eq(__builtin_popcount(rig.chip.timing.offsets), possible[clock], "%u", clock);
        }
    }
    cr_assert_eq(lcd_chip_position(&rig.chip), scene.position);
}
