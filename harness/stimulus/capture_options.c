#include "harness/stimulus/capture_options.h"

#include <stdarg.h>
#include <stdio.h>

void capture_warn(capture_facts_t *facts, const char *name, const char *format, ...) {
    if (facts->warning_count == CAPTURE_MAX_WARNINGS) {
        return;
    }
    capture_warning_t *warning = &facts->warnings[facts->warning_count++];
    warning->name = name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->message, sizeof warning->message, format, arguments);
    va_end(arguments);
}
