#include "harness/mutation/mutant.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "harness/base/memory.h"
#include "harness/mutation/place.h"
#include "harness/mutation/yosys.h"

/* The word after an option in a line of Yosys's list, or "". */
static const char *value_of(const strlist_t *words, const char *option) {
    for (size_t i = 1; i + 1 < words->count; i += 2) {
        if (strcmp(words->items[i], option) == 0) {
            return words->items[i + 1];
        }
    }
    return "";
}

static pin_t pin_of(const netlist_t *netlist, const strlist_t *words) {
    json_t *module = json_object_get(netlist->modules, value_of(words, "-module"));
    return (pin_t){module,
                   json_object_get(json_object_get(module, "cells"), value_of(words, "-cell")),
                   value_of(words, "-port"), strtoul(value_of(words, "-portbit"), NULL, 10)};
}

/* Two kinds of mutant are of no use: logic in a clock path causes races in simulation, and tying a
 * constant to its own value changes nothing. */
static bool is_useful(pin_t pin, const char *kind) {
    const char *constant = json_string_value(pin_net(pin));
    return pin_net(pin) != NULL && strcmp(pin.port, "CLK") != 0 &&
           !(constant != NULL && strncmp(kind, "const", 5) == 0 && kind[5] == *constant);
}

static mutant_t make_mutant(const netlist_t *netlist, const strlist_t *words, uint32_t number) {
    const char *kind = value_of(words, "-mode");
    const char *control = value_of(words, "-ctrlbit");
    pin_t pin = pin_of(netlist, words);
    char *change = memory_format("-mode %s -module %s -cell %s -port %s -portbit %zu%s%s", kind,
                                 value_of(words, "-module"), value_of(words, "-cell"), pin.port,
                                 pin.bit, *control != '\0' ? " -ctrlbit " : "", control);
    uint32_t key = (uint32_t)XXH3_64bits_withSeed(change, strlen(change), netlist->hash);
    json_t *mutation = json_pack("{s:i,s:o,s:s}", "number", (int)number, "key",
                                 json_sprintf("%08x", key), "kind", kind);
    json_object_update_new(mutation, pin_describe(pin, &netlist->links));
    if (*control != '\0') {
        json_object_set_new(mutation, "control_bit", json_integer(strtol(control, NULL, 10)));
    }
    mutant_t mutant = {.number = number,
                       .command = memory_format("mutate %s -ctrl mutant %d %u", change,
                                                NETLIST_MUTANT_BITS, number),
                       .run = json_pack("{s:o,s:{}}", "mutation", mutation, "outcomes")};
    free(change);
    return mutant;
}

static bool list_candidates(const netlist_t *netlist, uint32_t count, uint32_t seed,
                            strlist_t *lines, error_info_t *error) {
    strlist_t script = {0};
    strlist_add(&script, "read_rtlil netlist.il");
    /* Draws more than enough to leave `count` useful mutants. Memories are left out, since their
     * ports must keep their form. */
    strlist_add(&script, "mutate -list %u -seed %u -o list.txt t:$* t:$mem* %%d t:$paramod* %%d",
                2 * count + 16, seed & INT32_MAX);
    bool listed = yosys_run(&script, netlist->folder, error);
    strlist_add_lines(lines, netlist->folder, "list.txt");
    strlist_free(&script);
    return listed;
}

mutant_t *mutants_draw(const netlist_t *netlist, uint32_t count, uint32_t seed,
                       error_info_t *error) {
    mutant_t *mutants = memory_new(count, sizeof *mutants);
    strlist_t lines = {0};
    uint32_t drawn = 0;
    bool listed = list_candidates(netlist, count, seed, &lines, error);
    for (size_t i = 0; listed && i < lines.count && drawn < count; i++) {
        strlist_t words = {0};
        strlist_split(&words, lines.items[i]);
        if (is_useful(pin_of(netlist, &words), value_of(&words, "-mode"))) {
            mutants[drawn] = make_mutant(netlist, &words, drawn + 1);
            drawn++;
        }
        strlist_free(&words);
    }
    strlist_free(&lines);
    if (drawn < count) {
        error_set(error, STATUS_BAD_INPUT, "--count: the design has only %u mutants", drawn);
        mutants_free(mutants, count);
        return NULL;
    }
    return mutants;
}

void mutants_free(mutant_t *mutants, uint32_t count) {
    for (uint32_t i = 0; mutants != NULL && i < count; i++) {
        free(mutants[i].command);
        json_decref(mutants[i].run);
    }
    free(mutants);
}
