#include "harness/base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(error_info_t *error, status_t status, const char *format, ...) {
    if (error->status == STATUS_PASS) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        error->status = status;
    }
    return false;
}
