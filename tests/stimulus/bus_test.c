/* What the lines of a vector put on the bus. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/stimulus/play.h"

Test(bus, write_and_read) {
    cr_expect_str_eq(play("write 38 c8 00 ff*3")->bus, "S 70 c8 00 ff ff ff P");
    cr_expect_str_eq(play("write 70")->bus, "S e0 P");
    cr_expect_str_eq(play("read 39 3\nread 38 0")->bus, "S 73 ff+ ff+ ff P S 71 P");
}

Test(bus, spellings_read_alike) {
    cr_expect_str_eq(play("\xef\xbb\xbf  WRITE\t0x38, 0XC8,0,\xc2\xa0"
                          "Ff, # caf\xe9\r\n")
                         ->bus,
                     "S 70 c8 00 ff P");
}

Test(bus, send_adds_the_framing_of_the_part) {
    const char *vector = "send mode 1:3 1/2 on, device 3, bank 1 0, blink 2 alternate\n"
                         "send to 39 mode static off, pointer 17, data 5a*2";
    stimulus_context_t wide = play_context(LCD_PCA85133);
    cr_expect_str_eq(play(vector)->bus, "S 70 cf e3 fa 76 P S 72 c1 11 5a 5a P");
    cr_expect_str_eq(play_in(vector, &wide)->bus,
                     "S 70 00 cf e3 fa f6 P S 72 80 c1 80 11 40 5a 5a P");
    cr_expect_str_eq(play_in("send data 01", &wide)->bus, "S 70 40 01 P");
    cr_expect_str_eq(play("devices 1:2\nsend command d8")->bus, "S 72 58 P");
}

Test(bus, pieces) {
    cr_expect_str_eq(play("start\nbyte 70\nbits 1 0*2\nrestart\nbyte 72\nstop")->bus,
                     "S 70 [100] S 72 P");
    cr_expect_str_eq(play("write 38 48 no-stop\nread 38 0")->bus, "S 70 48 S 71 P");
    cr_expect_str_eq(play("sda 0\nwait 1us\nsda high")->bus, "S P");
}

Test(bus, default_timing) {
    cr_expect_str_eq(play("start\nbits 1\nstop")->steps,
                     "0:sda=0 4800:scl=0 1300:sda=1 3900:scl=1 4800:scl=0 1300:sda=0 3900:scl=1 "
                     "4800:sda=1 5200:wait=0");
}

Test(bus, timing_corners) {
    cr_expect_str_eq(play("bus fast hold 0 ns\nstart\nbits 1")->steps,
                     "0:sda=0 600:scl=0 0:sda=1 1300:scl=1 1200:scl=0");
    cr_expect_str_eq(play("bus fast setup 100 ns low 1.9 us high 600ns\nstart\nbits 1")->steps,
                     "0:sda=0 600:scl=0 1800:sda=1 100:scl=1 600:scl=0");
    cr_expect_eq(play("bus 1 khz\nbyte 00")->time_ns, 480000 + 9000000);
}

Test(bus, spikes_leave_the_timing_alone) {
    cr_expect_str_eq(play("start\nspikes scl 50 ns in high at 1 us\nbits 0")->steps,
                     "0:sda=0 4800:scl=0 5200:scl=1 1000:scl=0 50:scl=1 3750:scl=0");
    cr_expect_str_eq(play("start\nspikes sda 40 ns in low at 100 ns\nbits 1")->steps,
                     "0:sda=0 4800:scl=0 100:sda=1 40:sda=0 1160:sda=1 3900:scl=1 4800:scl=0");
    uint64_t clean_ns = play("write 38 a5 5a")->time_ns;
    played_t played = *play("spikes sda 50 ns in high sweep\nwrite 38 a5 5a");
    cr_expect_str_eq(played.bus, "S 70 a5 5a P");
    cr_expect_eq(played.time_ns, clean_ns);
}

Test(bus, a_sweep_covers_the_system_clock) {
    const char *steps = play("start\nspikes scl 50 ns in high at 1 us sweep\nbits 0*17")->steps;
    cr_expect_not_null(strstr(steps, " 1000:scl=0 50:"));
    cr_expect_not_null(strstr(steps, " 1039:scl=0 50:"));
    cr_expect_not_null(strstr(steps, " 1079:scl=0 50:"));
}

Test(bus, each_stress_can_be_taken_out) {
    const char *vector = "bus fast\nspikes scl 50 ns in low\nstart\nbyte 70\nstall 1 s\nwrite 38";
    lcd_rule_set_t all = LCD_RULE_BIT(LCD_RULE_BUS_FILTER) | LCD_RULE_BIT(LCD_RULE_BUS_TIMING) |
                         LCD_RULE_BIT(LCD_RULE_BUS_RESTART);
    played_t plain = *play("write 38\nbus default\nwait 1 s\nwrite 38");
    cr_expect_eq(plain.facts.stresses, 0);
    cr_expect_eq(play(vector)->facts.stresses, all);

    stimulus_context_t context = play_context(LCD_PCF85162);
    context.omitted_stresses = all;
    cr_expect_str_eq(play_in(vector, &context)->steps, plain.steps);
    context.omitted_stresses = LCD_RULE_BIT(LCD_RULE_BUS_RESTART);
    played_t played = *play_in(vector, &context);
    cr_expect_str_eq(played.bus, "S 70 P S 70 P");
    cr_expect_gt(played.time_ns, 1000000000);
}

Test(bus, traffic_that_is_no_legal_format_is_a_stress) {
    static const char *const cases[][2] = {
        {"start\nstop\nwrite 38", "S 70 P"},
        {"start\nstart\nwait 1 us\nstop\nwrite 38", "S 70 P"},
        {"sda low\nwait 5 us\nsda high\nwait 5 us\nwrite 38", "S 70 P"},
        {"write 38 no-stop\nstart\nstop\nwrite 39", "S 70 P S 72 P"},
        {"write 38\nbyte 70 48\nstall 1 us\nstop\nwrite 39", "S 70 P S 72 P"},
        {"scl low\nwait 5 us\nsda low\nwait 5 us\nbits 1*9\nwrite 38", "S 70 P"},
        {"repeat 3\nwrite 38\nstop\nend", "S 70 P S 70 P S 70 P"},
    };
    stimulus_context_t context = play_context(LCD_PCF85162);
    context.omitted_stresses = LCD_RULE_BIT(LCD_RULE_BUS_FORMAT);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const played_t *played = play_in(cases[i][0], &context);
        cr_expect(played->facts.stresses & context.omitted_stresses, "%s", cases[i][0]);
        cr_expect_str_eq(played->bus, cases[i][1], "%s gives %s", cases[i][0], played->bus);
    }
    cr_expect_str_eq(play("start\nstop")->bus, "S P");
}

Test(bus, legal_formats_are_not_that_stress) {
    const char *legal = "scl high\nspike scl 50 ns\nstart\nbits 0\nstop\nstart\nwrite 38";
    stimulus_context_t context = play_context(LCD_PCA85162);
    context.omitted_stresses = LCD_RULE_BIT(LCD_RULE_BUS_RESTART);
    cr_expect_not(play(legal)->facts.stresses & LCD_RULE_BIT(LCD_RULE_BUS_FORMAT));
    cr_expect_not(play_in(legal, &context)->facts.stresses & LCD_RULE_BIT(LCD_RULE_BUS_FORMAT));
    cr_expect_eq(play_in("bits 1*9\nwrite 38", &context)->facts.stresses, 0);
}

Test(bus, mistakes) {
    expect_refused("\nwrite 38 c8 0g", "a.vec:2: expected a byte in hex");
    expect_refused("write 38 100", "not '100'");
    expect_refused("write e0 00", "7-bit address, without R/W: 70");
    expect_refused("write", "but the line ends");
    expect_refused("write 38 ff*1000001", "up to *1000000");
    expect_refused("read 38", "a count of bytes");
    expect_refused("send data ff", "needs a command");
    expect_refused("send pointer 32", "from 0 to 31");
    expect_refused("send mode 1:4", "off|on");
    expect_refused("bits 012", "symbols 01");
    expect_refused("stall 1 ms", "needs SCL low");
    expect_refused("bus fast hold 2 us", "do not fit");
    expect_refused("bus setup 6 us", "do not fit");
    expect_refused("spike scl 51 ns", "1 to 50 ns");
    expect_refused("spikes scl 50 ns in high at 5 us", "outside the range");
}
