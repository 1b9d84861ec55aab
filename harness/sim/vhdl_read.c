/* GHDL's VPI tells neither a port's type nor a buffer port from a signal, so the entity is read
 * here. Whatever is malformed is left for GHDL to report. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/sim/vhdl.h"

enum { LOOK_AHEAD = 4 };

static bool is_name_letter(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

static void lower(char *text) {
    for (; *text != '\0'; text++) {
        *text = (char)tolower((unsigned char)*text);
    }
}

/* Comments, strings and characters give no token. */
static void add_tokens(strlist_t *tokens, const char *text) {
    for (char before = ' '; *text != '\0'; before = text[-1]) {
        const char *end = text + 1;
        if (strncmp(text, "--", 2) == 0) {
            end = strchrnul(text, '\n');
        } else if (strncmp(text, "/*", 2) == 0) {
            end = strstr(text + 2, "*/");
            end = end != NULL ? end + 2 : strchr(text, '\0');
        } else if (*text == '"') {
            end += strcspn(end, "\"\n");
            end += *end == '"';
        } else if (*text == '\'' && !is_name_letter(before) && text[1] != '\0' && text[2] == '\'') {
            end = text + 3;
        } else if (!isspace((unsigned char)*text)) {
            while (is_name_letter(*text) && is_name_letter(*end)) {
                end++;
            }
            strlist_add(tokens, "%.*s", (int)(end - text), text);
        }
        text = end;
    }
}

static bool is(char *const *token, const char *word) {
    return strcmp(*token, word) == 0;
}

/* The tokens end with a few empty ones, so that looking ahead is safe. */
static bool at_end(char *const *token) {
    return is(token, "");
}

static bool starts_entity(char *const *token) {
    return is(token, "entity") && is(token + 2, "is");
}

static void find_entities(char *const *token, sources_units_t *units) {
    const char *current = "";
    for (; !at_end(token); token++) {
        if (starts_entity(token)) {
            current = token[1];
            strlist_add(&units->all, "%s", current);
        } else if (is(token, "architecture") || is(token, "package")) {
            current = "";
        } else if (is(token, "sda_pull")) {
            strlist_add(&units->sockets, "%s", current);
        } else if (is(token, ":") && is(token + 1, "entity")) {
            strlist_add(&units->used, "%s", is(token + 3, ".") ? token[4] : token[2]);
        } else if (is(token + 1, "port") || is(token + 1, "generic")) {
            strlist_add(&units->used, "%s", is(token + 2, "map") ? token[0] : "");
        }
    }
}

/* Reads what follows the colon of a declaration, and returns the token that ends it. */
static char *const *read_type(char *const *token, vhdl_item_t *item) {
    bool output = is(token, "out") || is(token, "buffer");
    bool both = is(token, "inout") || is(token, "linkage");
    item->direction = output ? SOCKET_OUTPUT : both ? SOCKET_INOUT : SOCKET_INPUT;
    token += output || both || is(token, "in");
    while (!at_end(token) && is(token + 1, ".")) {
        token += 2;
    }
    snprintf(item->type, sizeof item->type, "%s", *token);
    item->has_range = is(token + 1, "(");
    for (int depth = 0; !at_end(token); token++) {
        if (depth == 0 && (is(token, ";") || is(token, ")"))) {
            break;
        }
        depth += is(token, "(") - is(token, ")");
        item->ascending |= is(token, "to");
        item->has_default |= is(token, ":");
    }
    return token;
}

/* Reads "(a, b : in t; c : out u)" from its first bracket to its last. */
static char *const *read_list(char *const *token, bool is_port, vhdl_entity_t *entity) {
    while (!at_end(token) && !is(token, ")")) {
        char *const *name = ++token;
        while (!at_end(token) && !is(token, ":") && !is(token, ")")) {
            token++;
        }
        char *const *colon = token;
        vhdl_item_t item = {.is_port = is_port};
        token = is(colon, ":") ? read_type(colon + 1, &item) : token;
        for (; name < colon; name++) {
            if (is(name + 1, ",") || is(name + 1, ":")) {
                snprintf(item.name, sizeof item.name, "%s", *name);
                entity->items =
                    memory_grow(entity->items, &entity->capacity, entity->count, sizeof item);
                entity->items[entity->count++] = item;
            }
        }
    }
    return token;
}

static bool read_entity(char *const *token, const char *name, vhdl_entity_t *entity) {
    while (!at_end(token) && !(starts_entity(token) && is(token + 1, name))) {
        token++;
    }
    if (at_end(token)) {
        return false;
    }
    token += 3;
    while ((is(token, "generic") || is(token, "port")) && is(token + 1, "(")) {
        token = read_list(token + 1, is(token, "port"), entity);
        token += at_end(token) ? 0 : 2;
    }
    return true;
}

/* Whether the declaration that starts here uses any of the names. */
static bool mentions(char *const *token, const strlist_t *names) {
    for (; !at_end(token) && !is(token, ";"); token++) {
        if (strlist_has(names, *token)) {
            return true;
        }
    }
    return false;
}

/* Finds the names whose values are known only at elaboration, and the design's own types. */
static void find_late_names(char *const *first, strlist_t *late, strlist_t *types) {
    for (char *const *token = first; !at_end(token); token++) {
        if (is(token, "generic") && is(token + 1, "(")) {
            vhdl_entity_t generics = {0};
            read_list(token + 1, false, &generics);
            for (size_t index = 0; index < generics.count; index++) {
                strlist_add(late, "%s", generics.items[index].name);
            }
            free(generics.items);
        } else if (is(token, "function") || is(token, "type")) {
            strlist_add(is(token, "type") ? types : late, "%s", token[1]);
        }
    }
    for (size_t known = 0; known != late->count;) {
        known = late->count;
        for (char *const *token = first; !at_end(token); token++) {
            if ((is(token, "constant") || is(token, "subtype") || is(token, "type")) &&
                !strlist_has(late, token[1]) && mentions(token, late)) {
                strlist_add(late, "%s", token[1]);
            }
        }
    }
}

/* GHDL 2.0 finds the words of such an array at the wrong address, and may not even crash. */
static void check_memory(char *const *token, const char *path, error_info_t *error) {
    strlist_t late = {0};
    strlist_t types = {0};
    find_late_names(token, &late, &types);
    char *name = memory_format("%s", strrchr(path, '.') != NULL ? strrchr(path, '.') + 1 : path);
    lower(name);
    for (; !at_end(token); token++) {
        if (!is(token, name) || !is(token + 1, ":")) {
            continue;
        }
        strlist_t subtype = {0};
        for (token += 2; !at_end(token + 1) && !is(token, ";") && !is(token, ":"); token++) {
            strlist_add(&subtype, "%s", *token);
        }
        strlist_add(&subtype, ";");
        if (mentions(subtype.items, &types) && mentions(subtype.items, &late)) {
            error_set(error, STATUS_BAD_INPUT,
                      "GHDL cannot show memory '%s', whose size comes from a generic or a "
                      "function: give it a constant size, or give the socket a `ram` port",
                      path);
        }
        strlist_free(&subtype);
    }
    free(name);
    strlist_free(&types);
    strlist_free(&late);
}

bool vhdl_read_top(sources_t *sources, const char *memory, vhdl_entity_t *entity,
                   error_info_t *error) {
    strlist_t tokens = {0};
    for (size_t index = 0; index < sources->files.count; index++) {
        char *text = strlist_read_file(sources->files.items[index], NULL);
        if (text != NULL) {
            lower(text);
            add_tokens(&tokens, text);
        }
        free(text);
    }
    for (size_t index = 0; index <= LOOK_AHEAD; index++) {
        strlist_add(&tokens, "%s", "");
    }
    if (sources->top == NULL) {
        sources_units_t units = {0};
        find_entities(tokens.items, &units);
        sources_choose_top(sources, &units, error);
    }
    if (sources->top != NULL) {
        lower(sources->top);
        if (!read_entity(tokens.items, sources->top, entity)) {
            error_set(error, STATUS_BAD_INPUT, "the design has no entity '%s'", sources->top);
        }
    }
    if (memory != NULL) {
        check_memory(tokens.items, memory, error);
    }
    strlist_free(&tokens);
    return error->status == STATUS_PASS;
}
