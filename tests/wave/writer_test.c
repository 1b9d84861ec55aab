/* The waveform writers, fed with samples directly and read back by other people's readers. */
#include <stdlib.h>
#include <sys/stat.h>

#include "harness/base/memory.h"
#include "harness/report/wave.h"
#include "tests/support/command.h"

static const wave_focus_t no_failure;
static bench_sample_t sample;

static wave_t *open_wave(const char *name, const char *devices, uint64_t from_ns) {
    error_info_t error = {0};
    board_t board = board_default(lcd_part(LCD_PCA85133));
    cr_assert(board_parse_devices(&board, devices, &error));
    wave_t *wave = wave_open(scratch_path(name), &board, true, from_ns, &error);
    cr_assert_not_null(wave, "%s", error.message);
    sample = (bench_sample_t){.scl = true, .sda = true, .broken = LCD_RULE_NONE};
    return wave;
}

static void show(wave_t *wave, uint64_t time_ns) {
    sample.time_ns = time_ns;
    wave_observer(wave)->see(wave_observer(wave), &sample);
}

static void finish(wave_t *wave, const wave_focus_t *focus) {
    error_info_t error = {0};
    cr_assert(wave_finish(wave, focus, &error), "%s", error.message);
}

static void drive(wave_t *wave, bool scl, bool sda) {
    sample.scl = scl;
    sample.sda = sda;
    show(wave, sample.time_ns + 1000);
}

/* The value of a signal, such as "bench.scl", as GTKWave's fst2vcd reads it. */
static const char *fst_value(const char *name, const char *signal, uint64_t time_ns) {
    outcome_t dump = PROGRAM("fst2vcd", scratch_path(name));
    ASSERT_STATUS(dump, 0);
    char *rest = (char *)scratch_keep(memory_format("%s", dump.out));
    char scope[256] = "";
    char wanted[16] = "";
    char value[64] = "";
    for (char *line; (line = strsep(&rest, "\n")) != NULL;) {
        char word[64];
        char code[16];
        size_t used = strlen(scope);
        if (sscanf(line, "$scope module %63s", word) == 1) {
            snprintf(scope + used, sizeof scope - used, ".%s", word);
        } else if (strcmp(line, "$upscope $end") == 0) {
            *strrchr(scope, '.') = '\0';
        } else if (sscanf(line, "$var %*s %*s %15s %63s", code, word) == 2) {
            if (strcmp(scratch_keep(memory_format("%s.%s", scope + 1, word)), signal) == 0) {
                memcpy(wanted, code, sizeof code);
            }
        } else if (*line == '#' && strtoull(line + 1, NULL, 10) > time_ns) {
            break;
        } else if ((sscanf(line, "r%63s %15s", word, code) == 2 ||
                    sscanf(line, "%1[01x]%15s", word, code) == 2) &&
                   strcmp(code, wanted) == 0) {
            memcpy(value, word, sizeof word);
        }
    }
    cr_assert_str_not_empty(wanted, "no signal %s", signal);
    return scratch_keep(memory_format("%s", value));
}

Test(writer, sigrok_decodes_the_bus_of_a_full_cascade) {
    wave_t *wave =
        open_wave("a.vcd", "0:0,0:1,0:2,0:3,0:4,0:5,0:6,0:7,1:0,1:1,1:2,1:3,1:4,1:5,1:6,1:7", 0);
    const char *texts[] = {"address 38", "text with 0n0 $end\nand 1n1 in it"};
    const uint32_t bytes[] = {0x38 << 1, 0xc9};
    show(wave, 0);
    drive(wave, true, false);
    for (size_t index = 0; index < 2; index++) {
        sample.decoded = texts[index];
        for (int32_t bit = 8; bit >= 0; bit--) {
            bool level = bytes[index] << 1 >> bit & 1;
            drive(wave, false, level);
            drive(wave, true, level);
        }
    }
    drive(wave, true, true);
    finish(wave, &no_failure);
    outcome_t decoded = PROGRAM("sigrok-cli", "-i", scratch_path("a.vcd"), "-I", "vcd", "-P",
                                "i2c:scl=scl:sda=sda", "-A", "i2c=address-write:data-write:ack");
    ASSERT_CONTAINS(decoded.out,
                    "Address write: 38\ni2c-1: ACK\ni2c-1: Data write: C9\ni2c-1: ACK\n");
}

Test(writer, aims_at_the_failing_pin) {
    wave_t *wave = open_wave("a.FST", "0:0,1:3", 0);
    wave_focus_t focus = {.failed = true, .time_ns = 7000, .device = 1, .signal = "S79"};
    wave_aim(wave, &focus);
    device_sample_t *device = &sample.devices[1];
    show(wave, 0);
    device->design.lcd.pin[0] = device->legal.lcd.pin[0] = LCD_THIRD;
    device->design.lcd.pin[LCD_BACKPLANES + 79] = LCD_VLCD;
    device->legal.lcd.pin[LCD_BACKPLANES + 79] = LCD_VSS | LCD_HALF;
    sample.broken = LCD_RULE_LCD_SEGMENT;
    show(wave, 7000);
    sample.broken = LCD_RULE_NONE;
    show(wave, 7000);
    show(wave, 9000);
    finish(wave, &focus);

    cr_assert_str_eq(fst_value("a.FST", "bench.device_1_3.design.BP0", 8000), "0.333");
    cr_assert_str_eq(fst_value("a.FST", "bench.device_1_3.design.BP0_S79", 8000), "-0.667");
    cr_assert_str_eq(fst_value("a.FST", "bench.device_1_3.model.S79", 8000), "nan");
    cr_assert_str_eq(fst_value("a.FST", "bench.mismatch", 6000), "0");
    cr_assert_str_eq(fst_value("a.FST", "bench.mismatch", 8000), "1");
    const char *save = file_text(scratch_path("a.gtkw"));
    ASSERT_CONTAINS(save, " 7000\n");
    ASSERT_CONTAINS(save, "bench.device_1_3.design.S79\n");
    ASSERT_CONTAINS(save, "bench.device_1_3.model.BP0_S79\n");
}

Test(writer, starts_late_with_the_state_so_far) {
    wave_t *wave = open_wave("a.vcd", "0:0", 5000);
    show(wave, 0);
    sample.decoded = "early";
    show(wave, 100);
    sample.decoded = "mode-set 1:4";
    show(wave, 200);
    show(wave, 6000);
    finish(wave, &no_failure);
    const char *text = file_text(scratch_path("a.vcd"));
    ASSERT_CONTAINS(text, "$enddefinitions $end\n#5000\n");
    ASSERT_CONTAINS(text, "\nsmode-set\\0401:4 ");
    ASSERT_LACKS(text, "early");
}

/* Far more than a pipe holds. */
static void show_many(wave_t *wave) {
    for (uint64_t step = 0; step < 1000; step++) {
        memset(&sample.devices[0].design.lcd, step % 2 ? LCD_VLCD : LCD_VSS, sizeof(lcd_pins_t));
        show(wave, 10 * step);
    }
}

Test(writer, keeps_all_of_a_long_fst) {
    wave_t *wave = open_wave("a.fst", "0:0", 0);
    show_many(wave);
    finish(wave, &no_failure);
    cr_assert_str_eq(fst_value("a.fst", "bench.device_0_0.design.S5", 15), "1");
    cr_assert_str_eq(fst_value("a.fst", "bench.device_0_0.design.S5", 9985), "0");
}

Test(writer, leaves_the_old_file_if_the_converter_dies_or_cuts_its_output_short) {
    const char *path = scratch_keep(memory_format("%s", getenv("PATH")));
    const char *scripts[] = {"exit 1", "PATH=${PATH#*:} vcd2fst \"$@\" && truncate -s -20 *.fst"};
    setenv("PATH", scratch_keep(memory_format("%s:%s", scratch_path("bin"), path)), 1);
    scratch_write("a.fst", "old");
    for (size_t index = 0; index < COUNT_OF(scripts); index++) {
        const char *script = scratch_keep(memory_format("#!/bin/sh\n%s\n", scripts[index]));
        chmod(scratch_write("bin/vcd2fst", script), S_IRWXU);
        error_info_t error = {0};
        wave_t *wave = open_wave("a.fst", "0:0", 0);
        show_many(wave);
        cr_assert_not(wave_finish(wave, &no_failure, &error));
        ASSERT_CONTAINS(error.message, "a.fst: cannot write: vcd2fst failed");
        cr_assert_str_eq(file_text(scratch_path("a.fst")), "old");
    }
}

Test(writer, leaves_the_old_file_if_the_save_file_cannot_be_written) {
    error_info_t error = {0};
    scratch_write("a.gtkw/in the way", "");
    scratch_write("a.fst", "old");
    wave_t *wave = open_wave("a.fst", "0:0", 0);
    show(wave, 0);
    show(wave, 10);
    cr_assert_not(wave_finish(wave, &no_failure, &error));
    ASSERT_CONTAINS(error.message, "a.gtkw");
    cr_assert_str_eq(file_text(scratch_path("a.fst")), "old");
}

Test(writer, refuses_a_bad_path) {
    board_t board = board_default(lcd_part(LCD_PCF85162));
    error_info_t ending = {0};
    error_info_t folder = {0};
    cr_assert_null(wave_open(scratch_path("a.txt"), &board, true, 0, &ending));
    ASSERT_CONTAINS(ending.message, "must end in .vcd or .fst");
    cr_assert_null(wave_open(scratch_path("none/a.fst"), &board, true, 0, &folder));
    cr_assert_eq(folder.status, STATUS_BAD_INPUT);
}
