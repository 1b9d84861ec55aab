/* The VPI module for Icarus and GHDL. It serves the command's requests from inside the simulator,
 * always at the end of an instant, when the design has settled. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "signals.h"

enum { MAX_UNSETTLED_CHANGES = 100000, RST_N = 1 };

typedef struct {
    vpiHandle outputs;
    vpiHandle pins[LINK_INPUT_COUNT];
    vpiHandle mutant;
    signals_memory_t memory;
    uint16_t inputs;
    bool outputs_moved;
    bool memory_moved;
} device_t;

static struct {
    link_setup_t setup;
    link_state_t state;
    device_t devices[LINK_MAX_DEVICES];
    uint64_t ticks_per_ns;
    uint64_t until_ns;
    uint64_t alarm_ns;
    uint32_t unsettled_changes;
    bool settling;
    bool powered;
    bool out_of_reset;
    bool closed;
} module;

static PLI_INT32 on_settled(p_cb_data data);

static uint64_t now_ticks(void) {
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (uint64_t)time.high << 32 | time.low;
}

static uint64_t now_ns(void) {
    return (now_ticks() + module.ticks_per_ns - 1) / module.ticks_per_ns;
}

static void call_after(PLI_INT32 reason, uint64_t ticks, PLI_INT32 (*routine)(p_cb_data)) {
    s_vpi_time time = {
        .type = vpiSimTime, .high = (PLI_UINT32)(ticks >> 32), .low = (PLI_UINT32)ticks};
    s_cb_data callback = {.reason = reason, .cb_rtn = routine, .time = &time};
    vpi_free_object(vpi_register_cb(&callback));
}

static PLI_INT32 settle(p_cb_data data) {
    (void)data;
    if (!module.settling) {
        module.settling = true;
        call_after(cbReadWriteSynch, 0, on_settled);
    }
    return 0;
}

static void reply(void) {
    size_t unused = (LINK_MAX_DEVICES - module.setup.device_count) * sizeof(link_outputs_t);
    fflush(stdout); /* so that the command has what was printed before it has the reply */
    send(LINK_CHANNEL_FD, &module.state, sizeof module.state - unused, MSG_NOSIGNAL);
    module.state.changed = 0;
}

static bool receive(void *message, size_t size) {
    ssize_t received = 0;
    do {
        received = recv(LINK_CHANNEL_FD, message, size, 0);
    } while (received < 0 && errno == EINTR);
    return received == (ssize_t)size;
}

/* Tells the command of the failure in the state. */
static _Noreturn void give_up(void) {
    module.state.now_ns = now_ns();
    fflush(NULL);
    reply();
    _exit(EXIT_FAILURE);
}

static PLI_INT32 on_change(p_cb_data data) {
    *(bool *)data->user_data = true;
    if (++module.unsettled_changes > MAX_UNSETTLED_CHANGES) {
        signals_fail(&module.state, LINK_STOPPED, LINK_LOOP_MESSAGE);
        give_up();
    }
    return settle(NULL);
}

static void watch(vpiHandle signal, bool *moved) {
    static s_vpi_time no_time = {.type = vpiSuppressTime};
    static s_vpi_value no_value = {.format = vpiSuppressVal};
    s_cb_data callback = {.reason = cbValueChange,
                          .cb_rtn = on_change,
                          .obj = signal,
                          .time = &no_time,
                          .value = &no_value,
                          .user_data = (PLI_BYTE8 *)moved};
    vpi_register_cb(&callback);
    *moved = true;
}

static void sample(uint32_t index) {
    device_t *device = &module.devices[index];
    link_outputs_t outputs = module.state.outputs[index];
    if (device->outputs_moved) {
        signals_read_vector(device->outputs, &outputs);
    }
    for (uint32_t word = 0; device->memory_moved && word < device->memory.word_count; word++) {
        signals_read_word(&device->memory, word, &outputs);
    }
    device->outputs_moved = device->memory_moved = false;
    if (memcmp(&outputs, &module.state.outputs[index], sizeof outputs) != 0) {
        module.state.outputs[index] = outputs;
        module.state.changed |= 1U << index;
    }
}

static void clear_if_unknown(vpiHandle variable) {
    s_vpi_value value = {.format = vpiBinStrVal};
    vpi_get_value(variable, &value);
    if (value.value.str[strspn(value.value.str, "x")] == '\0') {
        value = (s_vpi_value){.format = vpiIntVal};
        vpi_put_value(variable, &value, NULL, vpiNoDelay);
    }
}

/* Under Icarus, clears every variable below `parent` that time 0 has left without a value. */
static void clear_state(vpiHandle parent) {
    static const PLI_INT32 kinds[] = {vpiInternalScope, vpiMemory, vpiReg, vpiVariables};
    for (size_t kind = 0; kind < sizeof kinds / sizeof kinds[0]; kind++) {
        vpiHandle items = vpi_iterate(kinds[kind], parent);
        for (vpiHandle item; items != NULL && (item = vpi_scan(items)) != NULL;) {
            PLI_INT32 type = vpi_get(vpiType, item);
            vpiHandle words = type == vpiMemory ? vpi_iterate(vpiMemoryWord, item) : NULL;
            for (vpiHandle word; words != NULL && (word = vpi_scan(words)) != NULL;) {
                clear_if_unknown(word);
            }
            if (type == vpiReg || type == vpiIntegerVar) {
                clear_if_unknown(item);
            } else if (kinds[kind] == vpiInternalScope && type != vpiFunction && type != vpiTask) {
                clear_state(item);
            }
        }
    }
}

/* Returns whether any input moved. */
static bool write_inputs(const uint16_t *inputs) {
    bool any = false;
    for (uint32_t index = 0; index < module.setup.device_count; index++) {
        device_t *device = &module.devices[index];
        uint32_t moved = module.powered ? device->inputs ^ inputs[index] : UINT16_MAX;
        device->inputs = inputs[index];
        module.out_of_reset |= module.powered && (moved & device->inputs & RST_N) != 0 &&
                               now_ns() >= module.setup.reset_ns;
        if (!module.powered) {
            signals_write(device->mutant, 32, module.setup.mutant);
        }
        if (!module.powered && module.setup.zero_state) {
            clear_state(vpi_handle(vpiScope, device->mutant));
        }
        for (uint32_t pin = 0; pin < LINK_INPUT_COUNT; pin++) {
            const link_input_t *input = &link_inputs[pin];
            if (link_input_value(input, moved) != 0) {
                signals_write(device->pins[pin], input->width,
                              link_input_value(input, device->inputs));
                any = true;
            }
        }
    }
    module.powered = true;
    return any;
}

/* GHDL cannot remove a timed callback, so one that is no longer wanted stays, harmlessly. */
static void run_until(uint64_t until_ns) {
    uint64_t last_ns = INT64_MAX / module.ticks_per_ns - 1;
    if (now_ns() >= last_ns) {
        signals_fail(&module.state, LINK_STOPPED, "the simulator cannot count time any further");
        give_up();
    }
    module.until_ns = until_ns < last_ns ? until_ns : last_ns;
    if (module.alarm_ns != module.until_ns) {
        module.alarm_ns = module.until_ns;
        call_after(cbAfterDelay, module.until_ns * module.ticks_per_ns - now_ticks(), settle);
    }
}

static PLI_INT32 finish(p_cb_data data) {
    (void)data;
    vpi_control(vpiFinish, 0);
    return 0;
}

/* Takes requests until one needs the simulator to run. */
static void serve(void) {
    link_request_t request;
    while (receive(&request, sizeof request)) {
        if (request.until_ns != 0) {
            run_until(request.until_ns);
            return;
        }
        module.until_ns = module.state.now_ns;
        if (write_inputs(request.inputs)) {
            settle(NULL);
            return;
        }
        reply();
    }
    module.closed = true;
    call_after(cbAfterDelay, 1, finish);
}

static PLI_INT32 on_settled(p_cb_data data) {
    (void)data;
    module.settling = false;
    module.unsettled_changes = 0;
    uint64_t time_ns = now_ns();
    if (module.closed) {
        return 0;
    }
    if (!module.powered) {
        serve();
    } else if (time_ns * module.ticks_per_ns != now_ticks()) {
        call_after(cbAfterDelay, time_ns * module.ticks_per_ns - now_ticks(), settle);
    } else {
        for (uint32_t index = 0; index < module.setup.device_count; index++) {
            sample(index);
        }
        if (module.state.changed != 0 || time_ns >= module.until_ns) {
            module.state.now_ns = time_ns;
            reply();
            serve();
        }
    }
    return 0;
}

/* VHDL ignores case, and writes the index of a generated scope in round brackets. */
static bool same_name(const char *name, const char *wanted, size_t length) {
    for (size_t index = 0; index < length; index++) {
        int letter = wanted[index] == '[' ? '(' : wanted[index] == ']' ? ')' : wanted[index];
        if (tolower(name[index]) != tolower(letter)) {
            return false;
        }
    }
    return name[length] == '\0';
}

/* GHDL cannot follow a whole path through a generated scope. */
static vpiHandle walk(vpiHandle scope, char *path) {
    char *dot = strchr(path, '.');
    if (dot == NULL) {
        return vpi_handle_by_name(path, scope);
    }
    vpiHandle scopes = vpi_iterate(vpiInternalScope, scope);
    for (vpiHandle inner; scopes != NULL && (inner = vpi_scan(scopes)) != NULL;) {
        if (same_name(vpi_get_str(vpiName, inner), path, (size_t)(dot - path))) {
            return walk(inner, dot + 1);
        }
    }
    return NULL;
}

static void open_device(device_t *device, char *scope) {
    device->outputs = signals_find(scope, "outs");
    device->mutant = signals_find(scope, "mutant");
    for (uint32_t pin = 0; pin < LINK_INPUT_COUNT; pin++) {
        device->pins[pin] = signals_find(scope, link_inputs[pin].name);
    }
    watch(device->outputs, &device->outputs_moved);
    if (module.setup.memory[0] == '\0') {
        return;
    }
    char path[2 * LINK_NAME_SIZE];
    snprintf(path, sizeof path, "dut.%s", module.setup.memory);
    vpiHandle array = signals_find(scope, path);
    array = array != NULL ? array : walk(vpi_handle_by_name(scope, NULL), path);
    if (!signals_open_memory(&device->memory, array, &module.setup, &module.state)) {
        give_up();
    }
    for (uint32_t word = 0; word < device->memory.word_count; word++) {
        watch(device->memory.words[word], &device->memory_moved);
    }
}

/* Without a socket to the command, the module only measures the top's ports. */
static _Noreturn void print_widths(void) {
    vpiHandle nets = vpi_iterate(vpiNet, vpi_scan(vpi_iterate(vpiModule, NULL)));
    for (vpiHandle net; nets != NULL && (net = vpi_scan(nets)) != NULL;) {
        printf("width of %s %d\n", vpi_get_str(vpiName, net), vpi_get(vpiSize, net));
    }
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}

static PLI_INT32 on_start(p_cb_data data) {
    if (!receive(&module.setup, sizeof module.setup)) {
        print_widths();
    }
    module.ticks_per_ns = 1;
    for (PLI_INT32 power = vpi_get(vpiTimePrecision, NULL); power < -9; power++) {
        module.ticks_per_ns *= 10;
    }
    for (uint32_t index = 0; index < module.setup.device_count; index++) {
        char scope[64];
        snprintf(scope, sizeof scope, LINK_CASCADE "%u.device%u", module.setup.device_count, index);
        open_device(&module.devices[index], scope);
    }
    reply();
    return settle(data);
}

#ifdef REPLACE_TASKS
/* Icarus's own $finish says nothing of where it was called, and its $error goes on. */
static PLI_INT32 on_task(PLI_BYTE8 *name) {
    if (strcmp(name, "$error") == 0 && !module.out_of_reset) {
        return 0; /* an assertion need not hold before the reset */
    }
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    char file[LINK_NAME_SIZE];
    snprintf(file, sizeof file, "%s", vpi_get_str(vpiFile, call));
    vpiHandle arguments = vpi_iterate(vpiArgument, call);
    s_vpi_value text = {.format = vpiStringVal, .value.str = NULL};
    for (vpiHandle item; arguments != NULL && !text.value.str && (item = vpi_scan(arguments));) {
        if (vpi_get(vpiType, item) == vpiConstant &&
            vpi_get(vpiConstType, item) == vpiStringConst) {
            vpi_get_value(item, &text);
        }
    }
    signals_fail(&module.state, LINK_STOPPED, "%s:%d: the design called %s%s%s", file,
                 vpi_get(vpiLineNo, call), name, text.value.str != NULL ? ": " : "",
                 text.value.str != NULL ? text.value.str : "");
    give_up();
}

static void replace_tasks(void) {
    static char *const names[] = {"$finish", "$stop", "$fatal", "$error"};
    for (size_t index = 0; index < sizeof names / sizeof names[0]; index++) {
        s_vpi_systf_data task = {.type = vpiSysTask,
                                 .tfname = names[index],
                                 .calltf = on_task,
                                 .user_data = names[index]};
        vpi_register_systf(&task);
    }
}
#endif

/* The simulator prints why it ends, so the message is left for the command to fill in. */
static PLI_INT32 on_end(p_cb_data data) {
    (void)data;
    module.state.status = LINK_STOPPED;
    module.state.now_ns = now_ns();
    reply();
    return 0;
}

static void start_up(void) {
#ifdef REPLACE_TASKS
    replace_tasks();
#endif
    s_cb_data callback = {.reason = cbStartOfSimulation, .cb_rtn = on_start};
    vpi_register_cb(&callback);
    callback = (s_cb_data){.reason = cbEndOfSimulation, .cb_rtn = on_end};
    vpi_register_cb(&callback);
}

void (*vlog_startup_routines[])(void) = {start_up, NULL};
