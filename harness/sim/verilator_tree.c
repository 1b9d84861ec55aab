#include "harness/sim/verilator_tree.h"

#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>

#include "harness/base/memory.h"
#include "harness/sim/tool.h"

static bool is_named(const xmlNode *element, const char *name) {
    return strcmp((const char *)element->name, name) == 0;
}

static void copy_attribute(json_t *node, const char *key, xmlNode *element, const char *name) {
    xmlChar *text = xmlGetProp(element, (const xmlChar *)name);
    if (text != NULL) {
        json_object_set_new(node, key, json_string_nocheck((const char *)text));
    }
    xmlFree(text);
}

static json_t *from_element(xmlNode *element);

static json_t *from_children(xmlNode *element) {
    json_t *nodes = json_array();
    for (xmlNode *child = xmlFirstElementChild(element); child != NULL;
         child = xmlNextElementSibling(child)) {
        json_array_append_new(nodes, from_element(child));
    }
    return nodes;
}

static json_t *from_element(xmlNode *element) {
    static const char *const keys[][2] = {{"name", "name"},         {"loc", "loc"},
                                          {"addr", "id"},           {"dtypep", "dtype_id"},
                                          {"edgeType", "edgeType"}, {"left", "left"},
                                          {"direction", "dir"},     {"param", "param"},
                                          {"right", "right"},       {"refDTypep", "sub_dtype_id"}};
    json_t *node = json_pack("{s:s}", "type", (const char *)element->name);
    for (size_t index = 0; index < COUNT_OF(keys); index++) {
        copy_attribute(node, keys[index][0], element, keys[index][1]);
    }
    const char *left = json_string_value(json_object_get(node, "left"));
    const char *right = json_string_value(json_object_get(node, "right"));
    if (left != NULL && right != NULL) {
        json_object_set_new(node, "range", json_sprintf("%s:%s", left, right));
    }
    json_object_set_new(node, "operands", from_children(element));
    return node;
}

static json_t *read_xml(const char *path) {
    xmlDoc *document =
        xmlReadFile(path, "ISO-8859-1", XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NONET);
    json_t *tree = NULL;
    json_t *files = json_object();
    for (xmlNode *part = xmlFirstElementChild(xmlDocGetRootElement(document)); part != NULL;
         part = xmlNextElementSibling(part)) {
        if (is_named(part, "netlist") && tree == NULL) {
            tree = from_element(part);
        }
        for (xmlNode *file = is_named(part, "files") ? xmlFirstElementChild(part) : NULL;
             file != NULL; file = xmlNextElementSibling(file)) {
            json_t *entry = json_object();
            xmlChar *id = xmlGetProp(file, (const xmlChar *)"id");
            copy_attribute(entry, "filename", file, "filename");
            json_object_set_new(files, (const char *)id, entry);
            xmlFree(id);
        }
    }
    json_object_set_new(tree, "files", files);
    xmlFreeDoc(document);
    return tree;
}

static json_t *read_json(const char *path) {
    char *meta_path = memory_format("%.*s.meta.json", (int)(strrchr(path, '.') - path), path);
    json_t *meta = json_load_file(meta_path, 0, NULL);
    json_t *tree = json_load_file(path, JSON_ALLOW_NUL, NULL);
    json_object_set(tree, "files", json_object_get(meta, "files"));
    json_decref(meta);
    free(meta_path);
    return tree;
}

json_t *verilator_tree(const strlist_t *command, const char *work, const char *generated) {
    static const struct {
        const char *options, *file;
        json_t *(*read)(const char *path);
    } formats[] = {{"--json-only", "Vdesign.tree.json", read_json},
                   {"--xml-only", "Vdesign.xml", read_xml}};
    json_t *tree = NULL;
    for (size_t index = 0; index < COUNT_OF(formats) && tree == NULL; index++) {
        strlist_t dump = {0};
        strlist_extend(&dump, "", command);
        /* That pass would move shared expressions into variables that belong to no module. */
        strlist_split(&dump, "--flatten -fno-dfg");
        strlist_split(&dump, formats[index].options);
        char *path = memory_format("%s/%s", generated, formats[index].file);
        error_info_t refusal = {0};
        tree = tool_run(&dump, work, &refusal) ? formats[index].read(path) : NULL;
        free(path);
        strlist_free(&dump);
    }
    return tree;
}
