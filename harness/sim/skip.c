#include "harness/sim/skip.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "harness/base/memory.h"
#include "harness/sim/fan_in.h"
#include "harness/sim/verilator.h"

/* The file is empty for a design that can be skipped. */
#define OBSTACLE_FILE "obstacle"
#define DESIGN_SCOPE LOGIC_WRAPPER "dut."

typedef struct {
    _Atomic uint64_t clocks;
    _Atomic uint64_t restless_clocks; /* evaluated, in runs in which a device did not rest */
    atomic_flag busy;                 /* guards the members below */
    uint64_t longest;
    char restless[LINK_NAME_SIZE]; /* in the longest of those runs */
} totals_t;

/* A member's place among the logic's variables, if it has none. */
enum { UNLISTED = -1, SCRATCH = -2 };

struct skip {
    const char *entry;
    strlist_t obstacle;
    totals_t *totals;
    /* Loaded when a device first fails to rest. */
    logic_t logic;
    int64_t *places;
};

bool skip_prepare(const build_t *build, const json_t *tree, const alias_t *alias,
                  error_info_t *error) {
    const char *memory = NULL;
    if (socket_ram(&build->socket, build->options) == SIM_RAM_MEMORY) {
        const char *dot = strrchr(build->options->ram_memory, '.');
        memory = dot != NULL ? dot + 1 : build->options->ram_memory;
    }
    logic_t logic = {0};
    char *place = NULL;
    char *obstacle = tree != NULL ? logic_translate(&logic, tree, memory, &place) : NULL;
    strlist_t lines = {0};
    if (tree == NULL) {
        strlist_add(&lines, "Verilator did not dump the design in a form that can be read");
    } else if (place != NULL) {
        char *real = alias_restore(alias, place, false);
        strlist_add(&lines, "the design uses %s (%s)", obstacle, basename(real));
        free(real);
    } else if (obstacle != NULL) {
        strlist_add(&lines, "the design uses %s", obstacle);
    }
    bool saved = (lines.count > 0 || logic_save(&logic, build->work, error)) &&
                 strlist_save(&lines, build->work, OBSTACLE_FILE, error);
    strlist_free(&lines);
    free(obstacle);
    free(place);
    logic_free(&logic);
    return saved;
}

skip_t *skip_open(const char *entry) {
    skip_t *skip = memory_new(1, sizeof *skip);
    skip->entry = entry;
    void *totals =
        mmap(NULL, sizeof(totals_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    skip->totals = totals != MAP_FAILED ? totals : NULL;
    if (skip->totals == NULL || !strlist_add_lines(&skip->obstacle, entry, OBSTACLE_FILE)) {
        skip_close(skip);
        return NULL;
    }
    return skip;
}

bool skip_is_possible(const skip_t *skip) {
    return skip != NULL && skip->obstacle.count == 0;
}

void skip_close(skip_t *skip) {
    if (skip != NULL) {
        if (skip->totals != NULL) {
            munmap(skip->totals, sizeof *skip->totals);
        }
        strlist_free(&skip->obstacle);
        logic_free(&skip->logic);
        free(skip->places);
        free(skip);
    }
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Verilator's own variables start with __V, which it respells in a design's names. These kinds are
 * set from other variables before each use: shared subexpressions, the next values of registers,
 * the last levels of clocks, and indices into tables. */
static bool is_scratch(const char *member) {
    static const char *const kinds[] = {"__Vdfg", "__Vdly", "__Vtrig", "__Vtableidx"};
    const char *leaf = member;
    for (const char *dot = member; (dot = strstr(dot, "__DOT__")) != NULL;) {
        leaf = dot += strlen("__DOT__");
    }
    bool found = false;
    for (size_t index = 0; index < COUNT_OF(kinds); index++) {
        found |= starts_with(member, kinds[index]) || starts_with(leaf, kinds[index]);
    }
    return found;
}

static int64_t place_of(const json_t *indices, const char *member) {
    char *name = memory_format("%s", member);
    verilator_decode_name(name);
    /* Verilator numbers most of its own variables, and not alike in the dump and in the C++. */
    bool trusted = starts_with(name, LOGIC_WRAPPER) &&
                   (strstr(name, "__V") == NULL || strstr(name, ".__Vcell") != NULL);
    const json_t *index = trusted ? json_object_get(indices, name) : NULL;
    free(name);
    return is_scratch(member) ? SCRATCH : index != NULL ? json_integer_value(index) : UNLISTED;
}

static bool load(skip_t *skip, const link_member_t *members) {
    if (skip->places != NULL || skip->logic.nodes != NULL ||
        !logic_load(&skip->logic, skip->entry)) {
        return skip->places != NULL;
    }
    json_t *indices = json_object();
    for (size_t index = 0; index < skip->logic.names.count; index++) {
        json_object_set_new_nocheck(indices, skip->logic.names.items[index],
                                    json_integer((json_int_t)index));
    }
    size_t count = 0;
    while (members[count].name != NULL) {
        count++;
    }
    skip->places = memory_new(count + 1, sizeof *skip->places);
    for (size_t index = 0; index < count; index++) {
        skip->places[index] = place_of(indices, members[index].name);
    }
    json_decref(indices);
    return true;
}

static bool has_moved(const link_snapshot_t *snapshot, const link_member_t *member) {
    return memcmp(snapshot->now + member->offset, snapshot->before + member->offset,
                  member->size) != 0;
}

static void read_value(fan_in_variable_t *variable, const uint8_t *bytes, uint32_t size) {
    union {
        uint8_t u8;
        uint16_t u16;
        uint32_t u32;
        uint64_t u64;
    } stored = {.u64 = 0};
    variable->known = size <= sizeof stored && (size & (size - 1)) == 0;
    memcpy(&stored, bytes, variable->known ? size : 0);
    variable->value = size == 1   ? stored.u8
                      : size == 2 ? stored.u16
                      : size == 4 ? stored.u32
                                  : stored.u64;
}

static fan_in_variable_t *analyse(const skip_t *skip, const link_snapshot_t *snapshot) {
    size_t count = skip->logic.names.count;
    fan_in_variable_t *variables = memory_new(count, sizeof *variables);
    for (size_t index = 0; index < count; index++) {
        variables[index].moving = true;
    }
    for (size_t index = 0; snapshot->members[index].name != NULL; index++) {
        const link_member_t *member = &snapshot->members[index];
        if (skip->places[index] >= 0) {
            fan_in_variable_t *variable = &variables[skip->places[index]];
            read_value(variable, snapshot->now + member->offset, member->size);
            variable->moving = has_moved(snapshot, member);
        }
    }
    fan_in_analyse(&skip->logic, variables);
    return variables;
}

static void narrow_mask(const skip_t *skip, link_snapshot_t *snapshot,
                        const fan_in_variable_t *variables) {
    bool any = false;
    for (size_t index = 0; snapshot->members[index].name != NULL; index++) {
        any |= skip->places[index] >= 0 && variables[skip->places[index]].unobserved;
    }
    snapshot->partial |= any;
    for (size_t index = 0; snapshot->members[index].name != NULL; index++) {
        int64_t place = skip->places[index];
        bool ignored = place >= 0 ? variables[place].unobserved : any && place == SCRATCH;
        memset(snapshot->compared + snapshot->members[index].offset, ignored ? 0 : UINT8_MAX,
               snapshot->members[index].size);
    }
}

/* A register in a loop is a cause. Any other variable that moves may be only an effect. */
static void name_restless(skip_run_t *run, const link_snapshot_t *snapshot,
                          const fan_in_variable_t *variables) {
    const char *name = NULL;
    for (uint32_t offset = 0; offset < snapshot->size; offset++) {
        if (((snapshot->now[offset] ^ snapshot->before[offset]) & snapshot->compared[offset]) !=
            0) {
            name = "a variable with no name of its own";
        }
    }
    for (size_t index = 0; snapshot->members[index].name != NULL; index++) {
        const link_member_t *member = &snapshot->members[index];
        int64_t place = run->skip->places[index];
        if (place >= 0 && variables[place].moving && snapshot->compared[member->offset] != 0) {
            name = run->skip->logic.names.items[place];
            if (variables[place].restless) {
                break;
            }
        }
    }
    if (name != NULL) {
        snprintf(run->restless, sizeof run->restless, "%s",
                 name + (starts_with(name, DESIGN_SCOPE) ? strlen(DESIGN_SCOPE) : 0));
    }
}

void skip_examine(void *examiner, link_snapshot_t *snapshot) {
    skip_run_t *run = examiner;
    /* With OSC low the oscillator runs, and rightly keeps the design awake. */
    if ((snapshot->inputs & LINK_OSC) == 0 || !load(run->skip, snapshot->members)) {
        return;
    }
    fan_in_variable_t *variables = analyse(run->skip, snapshot);
    if (run->may_ignore) {
        narrow_mask(run->skip, snapshot, variables);
    }
    name_restless(run, snapshot, variables);
    free(variables);
}

void skip_end_run(const skip_run_t *run, uint64_t clocks, uint64_t evaluated) {
    if (run->skip == NULL) {
        return;
    }
    totals_t *totals = run->skip->totals;
    totals->clocks += clocks;
    if (run->restless[0] == '\0') {
        return;
    }
    totals->restless_clocks += evaluated;
    if (!atomic_flag_test_and_set(&totals->busy)) {
        if (evaluated > totals->longest) {
            totals->longest = evaluated;
            memcpy(totals->restless, run->restless, sizeof totals->restless);
        }
        atomic_flag_clear(&totals->busy);
    }
}

char *skip_why_awake(const skip_t *skip) {
    if (skip == NULL || skip->totals->clocks == 0) {
        return NULL;
    }
    const totals_t *totals = skip->totals;
    if (skip->obstacle.count > 0) {
        return memory_format("every clock was evaluated, because %s", skip->obstacle.items[0]);
    }
    if (totals->restless_clocks <= totals->clocks / 2) {
        return NULL;
    }
    return memory_format("most clocks were evaluated, because %s keeps changing while the inputs "
                         "are steady",
                         totals->restless);
}
