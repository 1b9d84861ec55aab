#include <jansson.h>
#include <string.h>

#include "harness/base/text.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_info_t error = {0};
    text_t *text = text_open_memory((const char *)data, size, "input");
    for (text_line_t line; text_read(text, &line, &error);) {
        json_t *valid = json_string(line.chars);
        fuzz_require(valid != NULL, "valid UTF-8");
        fuzz_require(strcspn(line.chars, "\r\n\x1b") == line.length, "a line of plain text");
        json_decref(valid);
    }
    fuzz_check_outcome(error.status == STATUS_PASS, &error);
    text_close(text);
    return 0;
}
