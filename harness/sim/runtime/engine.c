/* Runs a cascade of Verilated models: makes the clock, and compares the outputs at every edge. A
 * device at rest is left as it is until its inputs move. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "rest.h"
#include "shim.h"
#include "signals.h"

/* Each design's build sets these, so that the loop holds only what that design needs. */
#ifndef OUTPUT_WORDS
#define OUTPUT_WORDS LINK_MAX_WORDS
#define HAS_MEMORY 1
#define HAS_DELAYS 1
#endif

#define HOT static inline __attribute__((always_inline))

typedef struct {
    void *storage;
    vpiHandle handle;
} signal_t;

typedef struct {
    shim_device_t design;
    signal_t outputs;
    rest_t rest;
    uint64_t rested_at; /* the last edge that was evaluated, while it is at rest */
    uint16_t inputs;
    signal_t pins[LINK_INPUT_COUNT];
    signals_memory_t memory;
    const uint8_t *memory_storage;
    uint8_t *memory_copy;
    size_t word_size;
} device_t;

typedef struct {
    shim_t *shim;
    link_state_t *state;
    system_clock_t clock; /* it stands still while no device is awake */
    uint32_t count;
    uint32_t awake; /* a bit for each device */
    bool through_vpi;
    bool powered;
    uint64_t dump_from_ns;
    link_setup_t setup;
    device_t devices[];
} engine_t;

static signal_t find_signal(engine_t *engine, const char *scope, const char *name) {
    size_t size = 0;
    signal_t signal = {shim_storage(engine->shim, scope, name, &size), signals_find(scope, name)};
    if (signal.storage == NULL || signal.handle == NULL) {
        signals_fail(engine->state, LINK_STOPPED, "Verilator does not show %s.%s", scope, name);
    }
    return signal;
}

/* Some versions of Verilator spell the brackets of a generated scope in letters. */
static void spell_brackets(char *spelt, const char *path) {
    for (; *path != '\0'; path++) {
        const char *word = *path == '[' ? "__BRA__" : "__KET__";
        spelt +=
            *path == '[' || *path == ']' ? sprintf(spelt, "%s", word) : sprintf(spelt, "%c", *path);
    }
}

static void open_memory(engine_t *engine, device_t *device, const char *wrapper,
                        const link_setup_t *setup) {
    char path[2 * LINK_NAME_SIZE];
    char spelt[8 * sizeof path];
    snprintf(path, sizeof path, "%s.dut.%s", wrapper, setup->memory);
    spell_brackets(spelt, path);
    vpiHandle array = vpi_handle_by_name(path, NULL);
    char *scope = array != NULL ? path : spelt;
    array = array != NULL ? array : vpi_handle_by_name(spelt, NULL);
    char *dot = strrchr(scope, '.');
    *dot = '\0';
    device->memory_storage = shim_storage(engine->shim, scope, dot + 1, &device->word_size);
    /* Verilator 5.006 does not show an array of two dimensions at all. */
    link_snapshot_t state = shim_snapshot(device->design);
    for (const link_member_t *member = state.members; member->name != NULL; member++) {
        if (setup->cells != 0 && strcmp(member->name, setup->member) == 0) {
            device->memory_storage = state.now + member->offset;
            device->word_size = 1;
        }
    }
    if (setup->cells != 0 && device->memory_storage != NULL
            ? signals_open_cells(&device->memory, setup, engine->state)
            : signals_open_memory(&device->memory, device->memory_storage != NULL ? array : NULL,
                                  setup, engine->state)) {
        device->memory_copy = calloc(device->memory.word_count, device->word_size);
    }
    if (array != NULL && array != device->memory.words[0]) {
        vpi_free_object(array);
    }
}

static void open_device(engine_t *engine, uint32_t index, const link_setup_t *setup) {
    device_t *device = &engine->devices[index];
    char wrapper[32];
    snprintf(wrapper, sizeof wrapper, "device%u.w", index);
    device->design = shim_device(engine->shim, index);
    rest_open(&device->rest, shim_snapshot(device->design), &engine->setup);
    device->outputs = find_signal(engine, wrapper, "outs");
    for (uint32_t pin = 0; pin < LINK_INPUT_COUNT; pin++) {
        device->pins[pin] = find_signal(engine, wrapper, link_inputs[pin].name);
    }
    vpiHandle mutant = find_signal(engine, wrapper, "mutant").handle;
    if (mutant != NULL) {
        signals_write(mutant, 32, setup->mutant);
        vpi_free_object(mutant);
    }
    if (HAS_MEMORY) {
        open_memory(engine, device, wrapper, setup);
    }
}

static void *engine_open(const link_setup_t *setup, link_state_t *state) {
    engine_t *engine = calloc(1, sizeof *engine + setup->device_count * sizeof(device_t));
    if (engine == NULL) {
        abort();
    }
    engine->state = state;
    engine->setup = *setup;
    engine->count = setup->device_count;
    engine->awake = (1U << engine->count) - 1;
    engine->through_vpi = setup->through_vpi;
    engine->clock = clock_start(setup->system_hz);
    engine->dump_from_ns = setup->internals_path[0] != '\0' ? setup->internals_from_ns : UINT64_MAX;
    engine->shim = shim_open(setup, state);
    for (uint32_t index = 0; index < engine->count && state->status == LINK_OK; index++) {
        open_device(engine, index, setup);
    }
    return engine;
}

/* A word read through VPI costs several clocks' time, so only those that changed are read. */
static bool sample_memory(device_t *device, link_outputs_t *outputs) {
    link_outputs_t before = *outputs;
    for (uint32_t word = 0; word < device->memory.word_count; word++) {
        size_t offset = word * device->word_size;
        const uint8_t *stored = device->memory_storage + offset;
        if (memcmp(device->memory_copy + offset, stored, device->word_size) != 0) {
            memcpy(device->memory_copy + offset, stored, device->word_size);
            if (device->memory.words[word] != NULL) {
                signals_read_word(&device->memory, word, outputs);
            } else {
                signals_store_word(&device->memory, word, *stored != 0 ? "1" : "0", outputs);
            }
        }
    }
    return memcmp(before.value, outputs->value, sizeof before.value) != 0;
}

HOT bool differs(const uint32_t *words, size_t stride, const link_outputs_t *outputs) {
    uint32_t different = 0;
#pragma GCC unroll 16
    for (size_t word = 0; word < OUTPUT_WORDS; word++) {
        different |= words[word * stride] ^ outputs->value[word];
    }
    return __builtin_expect(different != 0, 0);
}

HOT bool take(const uint32_t *words, size_t stride, link_outputs_t *outputs) {
    if (!differs(words, stride, outputs)) {
        return false;
    }
    for (size_t word = 0; word < OUTPUT_WORDS; word++) {
        outputs->value[word] = words[word * stride];
    }
    return true;
}

HOT bool sample_device(device_t *device, link_outputs_t *outputs, bool through_vpi) {
    bool changed = false;
    if (through_vpi) {
        s_vpi_value read = {.format = vpiVectorVal};
        vpi_get_value(device->outputs.handle, &read);
        changed = take((const uint32_t *)read.value.vector, 2, outputs);
    } else {
        changed = take(device->outputs.storage, 1, outputs);
    }
    if (HAS_MEMORY && memcmp(device->memory_copy, device->memory_storage,
                             device->memory.word_count * device->word_size) != 0) {
        changed |= sample_memory(device, outputs);
    }
    return changed;
}

HOT void sample(engine_t *engine, uint32_t index, bool through_vpi) {
    device_t *device = &engine->devices[index];
    if (sample_device(device, &engine->state->outputs[index], through_vpi)) {
        engine->state->changed |= 1U << index;
        rest_forget(&device->rest);
    }
}

/* A pin's index in link_inputs equals its shift, since only the last is wider than a bit. */
static void write_pins(const engine_t *engine, device_t *device, uint32_t moved, uint16_t inputs) {
    device->inputs = inputs;
    for (; moved != 0; moved &= moved - 1) {
        uint32_t bit = (uint32_t)__builtin_ctz(moved);
        uint32_t pin = bit < LINK_INPUT_COUNT ? bit : LINK_INPUT_COUNT - 1;
        uint32_t value = link_input_value(&link_inputs[pin], inputs);
        if (engine->through_vpi) {
            signals_write(device->pins[pin].handle, link_inputs[pin].width, value);
        } else {
            *(uint8_t *)device->pins[pin].storage = (uint8_t)value;
        }
    }
}

/* Brings a device at rest to the present. Its state repeats every period, so only the edges of the
 * last, unfinished one are evaluated. Returns the number of clocks that it had been left for. */
static uint64_t wake(engine_t *engine, uint32_t index) {
    device_t *device = &engine->devices[index];
    if (engine->awake >> index & 1) {
        return 0;
    }
    if (engine->awake == 0) {
        clock_seek(&engine->clock, engine->state->now_ns);
    }
    engine->awake |= 1U << index;
    uint64_t missed = engine->clock.edges - device->rested_at;
    uint64_t edges = device->rest.period == 1 ? missed % 2 : missed % (2 * device->rest.period);
    for (uint64_t edge = 0; edge < edges; edge++) {
        *device->design.clk ^= 1;
        shim_evaluate(device->design);
    }
    engine->state->evaluated += edges / 2;
    return (missed - edges) / 2;
}

/* Assertions start to count in all devices at once, which can end the rest of any. */
static void end_reset(engine_t *engine) {
    for (uint32_t index = 0; index < engine->count; index++) {
        device_t *device = &engine->devices[index];
        rest_restart(&device->rest, LINK_RST_N, device->inputs, wake(engine, index));
    }
    shim_end_reset(engine->shim);
}

static void engine_set(void *opaque, const uint16_t *inputs) {
    engine_t *engine = opaque;
    link_state_t *state = engine->state;
    shim_enter(engine->shim);
    shim_set_time(engine->shim, state->now_ns);
    for (uint32_t index = 0; index < engine->count; index++) {
        device_t *device = &engine->devices[index];
        uint32_t moved = engine->powered ? device->inputs ^ inputs[index] : UINT16_MAX;
        if (moved == 0) {
            continue;
        }
        if ((moved & LINK_FIXED_INPUTS) != 0 && device->rest.snapshot.partial) {
            signals_fail(state, LINK_STOPPED,
                         "rst_n or a strap moved, though it was to stay fixed");
        }
        if (engine->powered && (moved & inputs[index] & LINK_RST_N) != 0 &&
            engine->state->now_ns >= engine->setup.reset_ns) {
            end_reset(engine);
        }
        rest_restart(&device->rest, moved, inputs[index], wake(engine, index));
        write_pins(engine, device, moved, inputs[index]);
        shim_evaluate(device->design);
        sample(engine, index, engine->through_vpi);
    }
    engine->powered = true;
}

HOT void run_edge(engine_t *engine, uint32_t index, bool rising, bool through_vpi) {
    device_t *device = &engine->devices[index];
    *device->design.clk = rising;
    shim_evaluate(device->design);
    /* Few designs change at a falling edge, so VPI is asked then only when one has. */
    if (!through_vpi || rising || HAS_MEMORY ||
        differs(device->outputs.storage, 1, &engine->state->outputs[index])) {
        sample(engine, index, through_vpi);
    }
    engine->state->evaluated += rising;
    if (rising && rest_found(&device->rest, &shim_prints)) {
        device->rested_at = engine->clock.edges;
        engine->awake &= ~(1U << index);
    }
}

/* Returns false if there is no edge to run, or if something has happened that ends the call. */
HOT bool run_next_edge(engine_t *engine, uint64_t until_ns, bool rising, bool alone,
                       bool through_vpi) {
    link_state_t *state = engine->state;
    uint64_t now_ns = engine->clock.next_ns;
    /* A device comes to rest only at a rising edge. */
    if (now_ns > until_ns || (!rising && engine->awake == 0)) {
        state->now_ns = until_ns;
        return false;
    }
    clock_pass_edge(&engine->clock);
    shim_set_time(engine->shim, now_ns);
    for (uint32_t left = alone ? 1 : engine->awake; left != 0; left &= left - 1) {
        run_edge(engine, (uint32_t)__builtin_ctz(left), rising, through_vpi);
    }
    if (__builtin_expect((state->changed | state->status) != 0, 0)) {
        state->now_ns = now_ns;
        return false;
    }
    return true;
}

HOT void run_clock(engine_t *engine, uint64_t until_ns, bool alone, bool through_vpi) {
    bool going =
        engine->clock.edges % 2 == 0 || run_next_edge(engine, until_ns, false, alone, through_vpi);
    while (going) {
        going = run_next_edge(engine, until_ns, true, alone, through_vpi) &&
                run_next_edge(engine, until_ns, false, alone, through_vpi);
    }
}

static uint64_t earlier(uint64_t a_ns, uint64_t b_ns) {
    return a_ns < b_ns ? a_ns : b_ns;
}

static void keep_awake(engine_t *engine) {
    for (uint32_t index = 0; index < engine->count; index++) {
        wake(engine, index);
        rest_disable(&engine->devices[index].rest);
    }
}

/* The dump shows every edge, so from its start no device rests. */
static void dump(engine_t *engine) {
    keep_awake(engine);
    shim_dump(engine->shim, engine->state->now_ns);
}

/* The slow path, one time step at a time: for # delays, and while the design's signals are dumped.
 */
static void run_instants(engine_t *engine, uint64_t until_ns) {
    link_state_t *state = engine->state;
    while (state->now_ns < until_ns && (state->changed | state->status) == 0) {
        if (state->now_ns >= engine->dump_from_ns) {
            dump(engine);
        }
        /* A pending delay is state that the test for rest cannot see. */
        uint64_t event_ns = shim_next_event(engine->shim);
        if (event_ns != UINT64_MAX) {
            keep_awake(engine);
        }
        uint64_t next_ns = engine->awake != 0 ? earlier(until_ns, engine->clock.next_ns) : until_ns;
        next_ns = earlier(next_ns, event_ns);
        if (state->now_ns < engine->dump_from_ns) {
            next_ns = earlier(next_ns, engine->dump_from_ns);
        }
        shim_run_events(engine->shim, next_ns);
        run_clock(engine, next_ns, false, engine->through_vpi);
        for (uint32_t index = 0; index < engine->count; index++) {
            sample(engine, index, engine->through_vpi);
        }
    }
}

static void engine_advance(void *opaque, uint64_t until_ns) {
    engine_t *engine = opaque;
    shim_enter(engine->shim);
    if (HAS_DELAYS || until_ns >= engine->dump_from_ns) {
        run_instants(engine, until_ns);
    } else if (engine->through_vpi) {
        run_clock(engine, until_ns, false, true);
    } else if (engine->count == 1) {
        run_clock(engine, until_ns, true, false);
    } else {
        run_clock(engine, until_ns, false, false);
    }
}

static void release(vpiHandle handle) {
    if (handle != NULL) {
        vpi_free_object(handle);
    }
}

static void engine_close(void *opaque) {
    engine_t *engine = opaque;
    shim_enter(engine->shim);
    if (engine->powered && engine->state->now_ns >= engine->dump_from_ns) {
        dump(engine);
    }
    for (uint32_t index = 0; index < engine->count; index++) {
        device_t *device = &engine->devices[index];
        release(device->outputs.handle);
        for (uint32_t pin = 0; pin < LINK_INPUT_COUNT; pin++) {
            release(device->pins[pin].handle);
        }
        for (uint32_t word = 0; word < device->memory.word_count; word++) {
            release(device->memory.words[word]);
        }
        free(device->memory_copy);
        rest_close(&device->rest);
    }
    shim_close(engine->shim);
    free(engine);
}

__attribute__((visibility("default")))
const link_engine_t lcdcosim_engine = {engine_open, engine_set, engine_advance, engine_close};
