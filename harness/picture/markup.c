#include "harness/picture/markup.h"

#include <libxml/xmlwriter.h>
#include <stdarg.h>
#include <stdlib.h>

#include "harness/base/memory.h"
#include "harness/base/plain.h"

struct markup {
    xmlTextWriterPtr writer;
};

/* Always reports success, or libxml2 would print its own message beside ours. The caller finds a
 * failed write with ferror(). */
static int write_bytes(void *stream, const char *bytes, int length) {
    fwrite(bytes, 1, (size_t)length, stream);
    return length;
}

markup_t *markup_open(FILE *stream) {
    markup_t *markup = memory_new(1, sizeof *markup);
    markup->writer = xmlNewTextWriter(xmlOutputBufferCreateIO(write_bytes, NULL, stream, NULL));
    return markup;
}

void markup_close(markup_t *markup) {
    markup_raw(markup, "\n");
    xmlFreeTextWriter(markup->writer);
    free(markup);
}

static void write_text(markup_t *markup, const char *format, va_list arguments) {
    char *text = NULL;
    if (vasprintf(&text, format, arguments) >= 0) {
        char *plain = plain_text(text);
        xmlTextWriterWriteString(markup->writer, (const xmlChar *)plain);
        free(plain);
        free(text);
    }
}

void markup_begin(markup_t *markup, const char *tag) {
    xmlTextWriterStartElement(markup->writer, (const xmlChar *)tag);
}

void markup_set(markup_t *markup, const char *attribute, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    xmlTextWriterStartAttribute(markup->writer, (const xmlChar *)attribute);
    write_text(markup, format, arguments);
    xmlTextWriterEndAttribute(markup->writer);
    va_end(arguments);
}

void markup_text(markup_t *markup, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_text(markup, format, arguments);
    va_end(arguments);
}

void markup_end(markup_t *markup) {
    xmlTextWriterFullEndElement(markup->writer);
}

void markup_end_empty(markup_t *markup) {
    xmlTextWriterEndElement(markup->writer);
}

void markup_element(markup_t *markup, const char *tag, const char *class_name, const char *format,
                    ...) {
    markup_begin(markup, tag);
    if (class_name != NULL) {
        markup_set(markup, "class", "%s", class_name);
    }
    va_list arguments;
    va_start(arguments, format);
    write_text(markup, format, arguments);
    va_end(arguments);
    markup_end(markup);
}

void markup_raw(markup_t *markup, const char *constant) {
    xmlTextWriterWriteRaw(markup->writer, (const xmlChar *)constant);
}
