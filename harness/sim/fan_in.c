/* First, constants are found by induction. Every variable is assumed to keep its present value, and
 * the assumption is dropped for each one that an assignment could then change, until none is left
 * to drop. Those that remain hold their values for ever, whatever the free inputs do.
 *
 * Each assignment that can still run then makes its target depend on all that it reads, and on the
 * conditions and triggers above it. A variable is observed if an effect depends on it. A vector or
 * an array counts as one variable. */
#include "harness/sim/fan_in.h"

#include <stdlib.h>

#include "harness/base/memory.h"

typedef struct {
    bool known;
    uint64_t bits;
} value_t;

typedef struct {
    value_t value;
    uint32_t pass; /* in which it was computed */
} memo_t;

typedef struct {
    uint32_t writers;
    uint32_t driver; /* the value of its continuous assignment, or 0 */
    bool observed, clocked;
    bool assigned; /* on every path from the start of the present process */
} use_t;

typedef struct {
    uint32_t from, to;
    bool instant; /* a change can pass along it without a clock edge */
} dependence_t;

typedef struct {
    dependence_t *items;
    size_t count, capacity;
} dependences_t;

typedef struct {
    const logic_node_t *nodes;
    fan_in_variable_t *variables;
    size_t count;
    use_t *uses;
    memo_t *memos;
    uint32_t pass;
    bool dropped; /* an assumption, in this pass */
    bool clocked;
    dependences_t all;
    dependences_t reads;    /* a stack, with only `from` and `instant` */
    dependences_t assigned; /* a stack, with only `to` */
} analysis_t;

#define EACH_OPERAND(operand, first, parent)                                                       \
    for (uint32_t operand = (first); (operand) < self->nodes[parent].end;                          \
         (operand) = self->nodes[operand].end)

static const value_t unknown = {0};

static void push(dependences_t *list, dependence_t dependence) {
    list->items = memory_grow(list->items, &list->capacity, list->count, sizeof dependence);
    list->items[list->count++] = dependence;
}

static uint64_t ones(uint32_t width) {
    return width >= 64 ? UINT64_MAX : (UINT64_C(1) << width) - 1;
}

static bool is(value_t value, uint64_t bits) {
    return value.known && value.bits == bits;
}

static value_t value_of(analysis_t *self, uint32_t index);

static value_t compute_binary(analysis_t *self, const logic_node_t *node, uint32_t first) {
    uint32_t second = self->nodes[first].end;
    value_t a = value_of(self, first);
    value_t b = value_of(self, second);
    bool both = a.known && b.known;
    uint32_t a_width = self->nodes[first].width;
    uint32_t b_width = self->nodes[second].width;
    bool bitwise = a_width == node->width && b_width == node->width;
    uint64_t all = ones(node->width);
    switch (node->kind) {
    case LOGIC_AND:
        return (value_t){bitwise && (both || is(a, 0) || is(b, 0)), a.bits & b.bits};
    case LOGIC_OR:
        return (value_t){bitwise && (both || is(a, all) || is(b, all)), a.bits | b.bits};
    case LOGIC_XOR:
        return (value_t){bitwise && both, a.bits ^ b.bits};
    case LOGIC_EQUAL:
    case LOGIC_UNEQUAL:
        return (value_t){both && a_width == b_width,
                         (a.bits == b.bits) == (node->kind == LOGIC_EQUAL)};
    case LOGIC_CONCAT:
        return both && a_width + b_width == node->width
                   ? (value_t){true, a.bits << b_width | b.bits}
                   : unknown;
    default:
        return both && b.bits < a_width && b.bits + node->width <= a_width
                   ? (value_t){true, a.bits >> b.bits}
                   : unknown;
    }
}

static value_t compute(analysis_t *self, uint32_t index) {
    const logic_node_t *node = &self->nodes[index];
    uint32_t first = index + 1;
    if (node->kind == LOGIC_CONSTANT) {
        return (value_t){true, node->value};
    }
    if (node->kind == LOGIC_VARIABLE) {
        const use_t *use = &self->uses[node->value];
        const fan_in_variable_t *variable = &self->variables[node->value];
        return use->writers == 1 && use->driver != 0 ? value_of(self, use->driver)
                                                     : (value_t){variable->known, variable->value};
    }
    if (node->kind == LOGIC_FUNCTION || node->kind == LOGIC_ELEMENT || node->kind > LOGIC_CHOOSE) {
        return unknown;
    }
    value_t a = value_of(self, first);
    uint32_t second = self->nodes[first].end;
    switch (node->kind) {
    case LOGIC_NOT:
        return (value_t){a.known && self->nodes[first].width == node->width, ~a.bits};
    case LOGIC_ANY_BIT:
        return (value_t){a.known, a.bits != 0};
    case LOGIC_EXTEND:
        return a;
    case LOGIC_CHOOSE:
        return a.known ? value_of(self, a.bits != 0 ? second : self->nodes[second].end) : unknown;
    default:
        return compute_binary(self, node, first);
    }
}

/* A node that is reached again while it is being computed is in a loop, and reads as unknown. */
static value_t value_of(analysis_t *self, uint32_t index) {
    const logic_node_t *node = &self->nodes[index];
    memo_t *memo = &self->memos[index];
    if (memo->pass != self->pass) {
        *memo = (memo_t){unknown, self->pass};
        value_t value = node->width == 0 || node->has_statements ? unknown : compute(self, index);
        memo->value = value.known ? (value_t){true, value.bits & ones(node->width)} : unknown;
    }
    return memo->value;
}

static void forget_assigned(analysis_t *self, size_t count) {
    while (self->assigned.count > count) {
        self->uses[self->assigned.items[--self->assigned.count].to].assigned = false;
    }
}

static void run(analysis_t *self, uint32_t index);

/* Pushes the variables that an expression depends on. */
static void add_reads(analysis_t *self, uint32_t index) {
    const logic_node_t *node = &self->nodes[index];
    if (node->kind >= LOGIC_ASSIGN) {
        run(self, index);
    } else if (value_of(self, index).known) {
        return;
    } else if (node->kind == LOGIC_VARIABLE) {
        bool instant = !self->clocked && !self->uses[node->value].assigned;
        push(&self->reads, (dependence_t){.from = (uint32_t)node->value, .instant = instant});
    } else if (node->kind == LOGIC_CHOOSE && !node->has_statements &&
               value_of(self, index + 1).known) {
        uint32_t then = self->nodes[index + 1].end;
        add_reads(self, value_of(self, index + 1).bits != 0 ? then : self->nodes[then].end);
    } else {
        size_t assigned = self->assigned.count;
        EACH_OPERAND(operand, index + 1, index) {
            add_reads(self, operand);
        }
        forget_assigned(self, assigned);
    }
}

static bool is_part(const logic_node_t *node) {
    return node->kind == LOGIC_SELECT || node->kind == LOGIC_ELEMENT;
}

/* The variable that a target is a part of; or, if it is made of several, what holds them. */
static uint32_t whole_of(const analysis_t *self, uint32_t target) {
    while (is_part(&self->nodes[target])) {
        target++;
    }
    return target;
}

static void assign(analysis_t *self, uint32_t index) {
    uint32_t target = self->nodes[index + 1].end;
    uint32_t whole = whole_of(self, target);
    add_reads(self, index + 1);
    for (uint32_t part = target; part < whole; part++) {
        EACH_OPERAND(position, self->nodes[part + 1].end, part) {
            add_reads(self, position);
        }
    }
    if (self->nodes[whole].kind != LOGIC_VARIABLE) {
        add_reads(self, whole);
    }
    value_t old = value_of(self, target);
    bool changes = !old.known || !is(value_of(self, index + 1), old.bits);
    for (uint32_t inside = whole; inside < self->nodes[whole].end; inside++) {
        uint32_t variable = (uint32_t)self->nodes[inside].value;
        if (self->nodes[inside].kind != LOGIC_VARIABLE) {
            continue;
        }
        self->dropped |= changes && self->variables[variable].known;
        self->variables[variable].known &= !changes;
        self->uses[variable].clocked |= self->clocked;
        for (size_t read = 0; read < self->reads.count; read++) {
            const dependence_t *source = &self->reads.items[read];
            push(&self->all, (dependence_t){source->from, variable, source->instant});
        }
        if (inside == target && self->nodes[index].kind == LOGIC_ASSIGN &&
            !self->uses[variable].assigned) {
            self->uses[variable].assigned = true;
            push(&self->assigned, (dependence_t){.to = variable});
        }
    }
}

static void observe_reads(analysis_t *self) {
    for (size_t read = 0; read < self->reads.count; read++) {
        self->uses[self->reads.items[read].from].observed = true;
    }
}

/* Runs the statements among a node's operands. */
static void run_statements(analysis_t *self, uint32_t index) {
    size_t assigned = self->assigned.count;
    EACH_OPERAND(operand, index + 1, index) {
        if (self->nodes[operand].kind >= LOGIC_ASSIGN) {
            run(self, operand);
        }
    }
    forget_assigned(self, assigned);
}

/* Reads the expressions among a node's operands. */
static void add_conditions(analysis_t *self, uint32_t index) {
    EACH_OPERAND(operand, index + 1, index) {
        if (self->nodes[operand].kind < LOGIC_ASSIGN) {
            add_reads(self, operand);
        }
    }
}

static void run_if(analysis_t *self, uint32_t index) {
    value_t condition = value_of(self, index + 1);
    uint32_t then = self->nodes[index + 1].end;
    add_reads(self, index + 1);
    EACH_OPERAND(branch, then, index) {
        if (!condition.known || (condition.bits != 0) == (branch == then)) {
            run(self, branch);
        }
    }
}

/* An item is left out only if all of its labels are known to differ from the selector. */
static void run_case(analysis_t *self, uint32_t index) {
    value_t selector = value_of(self, index + 1);
    uint32_t first = self->nodes[index + 1].end;
    bool matched = false;
    add_conditions(self, index);
    EACH_OPERAND(item, first, index) {
        EACH_OPERAND(label, item + 1, item) {
            if (self->nodes[item].kind == LOGIC_ITEM && self->nodes[label].kind < LOGIC_ASSIGN) {
                add_reads(self, label);
                matched |= selector.known && is(value_of(self, label), selector.bits);
            }
        }
    }
    EACH_OPERAND(item, first, index) {
        bool is_default = true;
        bool may_match = self->nodes[item].kind != LOGIC_ITEM;
        EACH_OPERAND(label, item + 1, item) {
            if (self->nodes[label].kind < LOGIC_ASSIGN) {
                value_t value = value_of(self, label);
                is_default = false;
                may_match |= !selector.known || !value.known || value.bits == selector.bits;
            }
        }
        if (self->nodes[item].kind >= LOGIC_ASSIGN && (may_match || (is_default && !matched))) {
            run(self, item);
        }
    }
}

static void run(analysis_t *self, uint32_t index) {
    size_t reads = self->reads.count;
    bool clocked = self->clocked;
    switch (self->nodes[index].kind) {
    case LOGIC_IF:
        run_if(self, index);
        break;
    case LOGIC_CASE:
        run_case(self, index);
        break;
    case LOGIC_ITEM:
        run_statements(self, index);
        break;
    case LOGIC_COMBINATIONAL:
    case LOGIC_CLOCKED:
        add_conditions(self, index);
        self->clocked = self->nodes[index].kind == LOGIC_CLOCKED;
        run_statements(self, index);
        break;
    case LOGIC_BLOCK:
    case LOGIC_EFFECT:
        /* A bare expression in a block is a loop's condition. */
        add_conditions(self, index);
        if (self->nodes[index].kind == LOGIC_EFFECT || self->reads.count > reads) {
            observe_reads(self);
        }
        run_statements(self, index);
        break;
    default:
        assign(self, index);
    }
    self->clocked = clocked;
    self->reads.count = reads;
}

static void find_drivers(analysis_t *self) {
    const logic_node_t *nodes = self->nodes;
    for (uint32_t index = 0; index < nodes[0].end; index++) {
        if (nodes[index].kind >= LOGIC_ASSIGN && nodes[index].kind <= LOGIC_DRIVE) {
            uint32_t whole = whole_of(self, nodes[index + 1].end);
            for (uint32_t inside = whole; inside < nodes[whole].end; inside++) {
                if (nodes[inside].kind == LOGIC_VARIABLE) {
                    self->uses[nodes[inside].value].writers++;
                }
            }
        }
    }
    /* An unconditional assignment in a process with no trigger is continuous too, unless its value
     * is a constant: `always @*` may then never run. */
    EACH_OPERAND(top, 1, 0) {
        bool holds = nodes[top].kind == LOGIC_COMBINATIONAL && top + 1 < nodes[top].end &&
                     nodes[top + 1].kind != LOGIC_TRIGGER;
        EACH_OPERAND(index, top + holds, top) {
            bool assigns =
                nodes[index].kind == LOGIC_DRIVE || (holds && nodes[index].kind == LOGIC_ASSIGN &&
                                                     nodes[index + 1].kind != LOGIC_CONSTANT);
            if (assigns && nodes[nodes[index + 1].end].kind == LOGIC_VARIABLE) {
                self->uses[nodes[nodes[index + 1].end].value].driver = index + 1;
            }
        }
    }
}

static void spread_observed(analysis_t *self) {
    for (bool spread = true; spread;) {
        spread = false;
        for (size_t index = self->all.count; index-- > 0;) {
            const dependence_t *dependence = &self->all.items[index];
            if (self->uses[dependence->to].observed && !self->uses[dependence->from].observed) {
                self->uses[dependence->from].observed = spread = true;
            }
        }
    }
}

typedef enum { AFTER_LOOPS, AFTER_INSTANT_LOOPS, BEFORE_LOOPS } loop_side_t;

/* Keeps the members of a set that lie on a loop within the set, or on that side of one. */
static void keep_loops(const analysis_t *self, bool *set, loop_side_t side) {
    for (bool removed = true; removed;) {
        bool *joined = memory_new(self->count, sizeof *joined);
        for (size_t index = 0; index < self->all.count; index++) {
            const dependence_t *dependence = &self->all.items[index];
            if (set[dependence->from] && set[dependence->to] &&
                (dependence->instant || side != AFTER_INSTANT_LOOPS)) {
                joined[side == BEFORE_LOOPS ? dependence->from : dependence->to] = true;
            }
        }
        removed = false;
        for (size_t index = 0; index < self->count; index++) {
            removed |= set[index] && !joined[index];
            set[index] = joined[index];
        }
        free(joined);
    }
}

static void find_unobserved(analysis_t *self, bool *set, loop_side_t side) {
    spread_observed(self);
    for (size_t index = 0; index < self->count; index++) {
        set[index] = !self->uses[index].observed;
    }
    keep_loops(self, set, side);
}

static void conclude(analysis_t *self) {
    bool *set = memory_new(self->count, sizeof *set);
    /* A loop with no clock in it may fail to settle, and that stops the run. */
    find_unobserved(self, set, AFTER_INSTANT_LOOPS);
    for (size_t index = 0; index < self->count; index++) {
        self->uses[index].observed |= set[index];
    }
    /* A variable that no unobserved loop feeds comes to rest by itself. It may also be the name
     * under which Verilator stores an observed one that is equal to it. */
    find_unobserved(self, set, AFTER_LOOPS);
    for (size_t index = 0; index < self->count; index++) {
        self->variables[index].unobserved = set[index];
        set[index] = self->variables[index].moving && !set[index];
    }
    keep_loops(self, set, AFTER_LOOPS);
    keep_loops(self, set, BEFORE_LOOPS);
    for (size_t index = 0; index < self->count; index++) {
        self->variables[index].restless = set[index] && self->uses[index].clocked;
    }
    free(set);
}

void fan_in_analyse(const logic_t *logic, fan_in_variable_t *variables) {
    analysis_t self = {.nodes = logic->nodes,
                       .variables = variables,
                       .count = logic->names.count,
                       .uses = memory_new(logic->names.count, sizeof(use_t)),
                       .memos = memory_new(logic->nodes[0].end, sizeof(memo_t))};
    find_drivers(&self);
    do {
        self.pass++;
        self.dropped = false;
        self.all.count = 0;
        run(&self, 0);
    } while (self.dropped);
    conclude(&self);
    free(self.uses);
    free(self.memos);
    free(self.all.items);
    free(self.reads.items);
    free(self.assigned.items);
}
