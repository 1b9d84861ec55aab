/* What a design does after time 0, reduced to what decides whether a variable can reach an output:
 * its processes, with their assignments and conditions. */
#ifndef LCDCOSIM_SIM_LOGIC_H
#define LCDCOSIM_SIM_LOGIC_H

#include <jansson.h>
#include <stdint.h>

#include "harness/base/strlist.h"

#define LOGIC_WRAPPER "w." /* how the name of each variable in a module starts */

/* With the operands that each one has, where their order matters. */
typedef enum {
    LOGIC_CONSTANT,
    LOGIC_VARIABLE,
    LOGIC_FUNCTION, /* any pure function of its operands that has no kind of its own */
    LOGIC_NOT,
    LOGIC_AND,
    LOGIC_OR,
    LOGIC_XOR,
    LOGIC_EQUAL,
    LOGIC_UNEQUAL,
    LOGIC_ANY_BIT,
    LOGIC_EXTEND,
    LOGIC_CONCAT,  /* high, low */
    LOGIC_SELECT,  /* vector, lowest bit */
    LOGIC_ELEMENT, /* array or structure, index */
    LOGIC_CHOOSE,  /* condition, then, else */
    LOGIC_TRIGGER, /* what a process is sensitive to */

    LOGIC_ASSIGN, /* value, target; this and all kinds below are statements */
    LOGIC_ASSIGN_LATER,
    LOGIC_DRIVE, /* a continuous assignment */
    LOGIC_IF,    /* condition, then, else */
    LOGIC_CASE,  /* selector, items */
    LOGIC_ITEM,  /* labels, statements */
    LOGIC_BLOCK,
    LOGIC_EFFECT, /* it shows, or decides what runs next: a print, a stop, a loop or a jump */
    LOGIC_COMBINATIONAL,
    LOGIC_CLOCKED,
} logic_kind_t;

/* A node's operands follow it in the array, each with its own operands after it. */
typedef struct {
    uint64_t value; /* of a constant; for a variable, its index */
    uint32_t end;   /* the index after its last operand */
    uint8_t kind;
    uint8_t width;       /* 0 if unknown, or above 64 */
    bool has_statements; /* among its operands, at any depth: a function's body */
} logic_node_t;

typedef struct {
    logic_node_t *nodes; /* the first is a block that holds all others */
    strlist_t names;     /* of the variables, such as "w.dut.core.count" */
} logic_t;

/* Translates a verilator_tree(). `memory` is the name of a memory that the bench reads, or NULL.
 * Returns NULL, or else a new string that names something whose behaviour does not follow from the
 * design's variables and inputs, and sets `place` to a new string with its file and line. Whatever
 * is not known to be harmless counts as such. */
char *logic_translate(logic_t *logic, const json_t *tree, const char *memory, char **place);

bool logic_save(const logic_t *logic, const char *folder, error_info_t *error);
bool logic_load(logic_t *logic, const char *folder);
void logic_free(logic_t *logic);

#endif
