// The limit: plays a file of events to DEVICES Verilated sockets, and checks nothing.
//
// A pin event costs no evaluation of its own; the next clock edge takes it in. At the end it prints
// each device's RAM, to show that the traffic arrived.
#include <cstdio>
#include <err.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "Vdesign.h"
#include "bench/events.h"

static Vdesign *devices[DEVICES];

static void run_clocks(uint64_t count, uint64_t lines) {
    for (Vdesign *device : devices) {
        device->rst_n = (lines & EVENT_RST_N) != 0;
        device->scl = (lines & EVENT_SCL) != 0;
        device->clk_in = (lines & EVENT_CLK) != 0;
    }
    for (; count > 0; count--) {
        bool sda = (lines & EVENT_SDA) != 0;
        bool sync = true;
        for (const Vdesign *device : devices) {
            sda &= !device->sda_pull;
            sync &= !device->sync_pull;
        }
        for (Vdesign *device : devices) {
            device->sda = sda;
            device->sync_in = sync;
            device->clk = 1;
            device->eval();
            device->clk = 0;
            device->eval();
        }
    }
}

static void play(const uint64_t *events, size_t count) {
    uint64_t clocks = 0;
    for (size_t i = 1; i < count; i++) {
        uint64_t until = (events[i] >> EVENT_TIME_SHIFT) * (EVENTS_SYSTEM_HZ / 1000000) / 1000;
        run_clocks(until - clocks, events[i - 1]);
        clocks = until;
    }
}

int main(int argc, char **argv) {
    struct stat info;
    int file = argc == 2 ? open(argv[1], O_RDONLY) : -1;
    if (file < 0 || fstat(file, &info) != 0) {
        errx(1, "give a file of events");
    }
    void *events = mmap(nullptr, info.st_size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
    if (events == MAP_FAILED) {
        err(1, "%s", argv[1]);
    }
    VerilatedContext context;
    context.threads(1);
    for (int i = 0; i < DEVICES; i++) {
        devices[i] = new Vdesign{&context, ("device" + std::to_string(i)).c_str()};
        devices[i]->sa0 = i / 8;
        devices[i]->a = i % 8;
        devices[i]->osc = devices[i]->ff = 1;
    }
    play(static_cast<const uint64_t *>(events), info.st_size / sizeof(uint64_t));
    for (const Vdesign *device : devices) {
        puts(VL_TO_STRING(device->ram).c_str());
    }
}
