#include "harness/runner/choices_file.h"

#include "tests/support/command.h"

Test(choices_file, every_option_survives_saving) {
    const lcd_part_t *part = lcd_part(LCD_PCF85162);
    for (lcd_choice_t choice = 0; choice < LCD_CHOICE_COUNT; choice++) {
        for (uint8_t option = 0;
             lcd_choice_applies(choice, part) && option < lcd_option_count(choice); option++) {
            lcd_choices_t saved = {0};
            pinned_choices_t pinned;
            error_info_t error = {0};
            saved.option[choice] = option;
            cr_assert(choices_write(scratch_path("choices"), &saved, part, &error));
            cr_assert(choices_read(scratch_path("choices"), &pinned, &error), "%s", error.message);
            cr_assert_arr_eq(&pinned.choices, &saved, sizeof saved);
            cr_assert(pinned.listed & LCD_CHOICE_BIT(choice));
        }
    }
}

Test(choices_file, reads_a_file_as_people_edit_it) {
    pinned_choices_t pinned;
    error_info_t error = {0};
    const char *path =
        scratch_write("choices", "\xef\xbb\xbf"
                                 "FORMAT 1\r\n\r\n\tClock-Edge = Falling # ours\r\n");
    cr_assert(choices_read(path, &pinned, &error), "%s", error.message);
    cr_assert_eq(pinned.listed, LCD_CHOICE_BIT(LCD_CHOICE_CLOCK_EDGE));
    cr_assert_eq(pinned.choices.option[LCD_CHOICE_CLOCK_EDGE], LCD_EDGE_FALLING);
}

Test(choices_file, names_the_line_and_the_mistake) {
    static const char *const cases[][2] = {
        {"format 1\nedge rising\n", ":2: unknown choice 'edge'"},
        {"clock-edge up\n", ":1: 'up' is not an option of clock-edge: choose from rising, falling"},
        {"latch slot\nlatch frame\n", ":2: latch stands twice"},
        {"latch\n", ":1: expected a choice and its option"},
        {"format 2\nlatch slot\n", ":1: format 2 needs a later lcdcosim"},
        {"# nothing\n", "pins no choice"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        pinned_choices_t pinned;
        error_info_t error = {0};
        cr_assert_not(choices_read(scratch_write("choices", cases[i][0]), &pinned, &error));
        ASSERT_CONTAINS(error.message, cases[i][1]);
    }
}
