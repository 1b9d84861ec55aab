/* Reads a top's ports from Verilator's dump, in which the XML and the JSON differ a little. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "harness/sim/top.h"

static const char *text_of(const json_t *node, const char *key) {
    const char *text = json_string_value(json_object_get(node, key));
    return text != NULL ? text : "";
}

static bool is_a(const json_t *node, const char *type) {
    return strcasecmp(text_of(node, "type"), type) == 0;
}

/* The first node, at any depth, of this type or with this address. */
static const json_t *find(const json_t *node, const char *key, const char *value) {
    const json_t *found = strcasecmp(text_of(node, key), value) == 0 ? node : NULL;
    const char *name;
    json_t *child;
    for (size_t i = 0; found == NULL && i < json_array_size(node); i++) {
        found = find(json_array_get(node, i), key, value);
    }
    json_object_foreach((json_t *)node, name, child) {
        found = found == NULL && json_is_array(child) ? find(child, key, value) : found;
    }
    return found;
}

/* A constant is spelled like 32'sh1f. */
static double number_of(const json_t *constant) {
    const char *text = text_of(constant, "name");
    const char *digits = strchr(text, 'h');
    return strchr(text, '\'') != NULL && digits != NULL
               ? (double)(int32_t)strtoul(digits + 1, NULL, 16)
               : strtod(text, NULL);
}

static void read_range(const json_t *type, top_port_t *port) {
    const char *text =
        *text_of(type, "range") != '\0' ? text_of(type, "range") : text_of(type, "declRange");
    const json_t *bounds = json_object_get(find(type, "type", "range"), "operands");
    char *rest = NULL;
    if (*text != '\0') {
        port->left = (int32_t)strtol(text + (*text == '['), &rest, 10);
        port->right = (int32_t)strtol(rest + (*rest == ':'), NULL, 10);
    } else if (json_array_size(bounds) == 2) {
        port->left = (int32_t)number_of(json_array_get(bounds, 0));
        port->right = (int32_t)number_of(json_array_get(bounds, 1));
    }
}

static top_port_t read_type(const json_t *types, const char *address) {
    const json_t *type = *address != '\0' ? find(types, "addr", address) : NULL;
    top_port_t port = {.element_bits = 1};
    if (is_a(type, "basicdtype")) {
        port.is_real = strcmp(text_of(type, "keyword"), "real") == 0 ||
                       strcmp(text_of(type, "name"), "real") == 0;
        port.element_bits = port.is_real ? 64 : 1;
        read_range(type, &port);
    } else if (is_a(type, "packarraydtype") || is_a(type, "unpackarraydtype")) {
        top_port_t element = read_type(types, text_of(type, "refDTypep"));
        port.is_real = element.is_real;
        port.element_bits = element.unpacked ? 0 : top_elements(&element) * element.element_bits;
        port.unpacked = is_a(type, "unpackarraydtype");
        read_range(type, &port);
    } else if ((is_a(type, "refdtype") || is_a(type, "enumdtype")) &&
               strcmp(text_of(type, "refDTypep"), address) != 0) {
        port = read_type(types, text_of(type, "refDTypep"));
    } else {
        port.element_bits = 0;
    }
    return port;
}

/* In the flattened design a port keeps its name, and a parameter has the top's name before it. */
static void take_variable(top_t *top, const json_t *types, const json_t *variable,
                          const char *name) {
    const char *own = text_of(variable, "name");
    const char *direction = text_of(variable, "direction");
    bool inside = strncmp(own, name, strlen(name)) == 0 && own[strlen(name)] == '.';
    bool is_parameter =
        json_is_true(json_object_get(variable, "isGParam")) || *text_of(variable, "param") != '\0';
    if (inside && is_parameter && strchr(own + strlen(name) + 1, '.') == NULL) {
        top_parameter_t parameter = {arena_text(&top->arena, own + strlen(name) + 1),
                                     number_of(find(variable, "type", "const"))};
        LIST_ADD(&top->arena, top->parameters,
                 arena_copy(&top->arena, &parameter, sizeof parameter));
    } else if (!inside &&
               (strcasecmp(direction, "input") == 0 || strcasecmp(direction, "output") == 0 ||
                strcasecmp(direction, "inout") == 0)) {
        top_port_t port = read_type(types, text_of(variable, "dtypep"));
        port.name = arena_text(&top->arena, own);
        port.direction = strcasecmp(direction, "input") == 0    ? SOCKET_INPUT
                         : strcasecmp(direction, "output") == 0 ? SOCKET_OUTPUT
                                                                : SOCKET_INOUT;
        LIST_ADD(&top->arena, top->ports, arena_copy(&top->arena, &port, sizeof port));
    }
}

void top_take_tree(top_t *top, const json_t *tree, const char *name) {
    const json_t *types = find(tree, "type", "typetable");
    const json_t *module = find(tree, "type", "module");
    const json_t *items =
        json_object_get(module, json_object_get(module, "stmtsp") ? "stmtsp" : "operands");
    for (size_t i = 0; i < json_array_size(items); i++) {
        if (is_a(json_array_get(items, i), "var")) {
            take_variable(top, types, json_array_get(items, i), name);
        }
    }
}
