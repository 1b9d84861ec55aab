#include "harness/runner/choices_file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_info_t error = {0};
    pinned_choices_t pinned = {0};
    bool read = choices_read(fuzz_file("input.choices", data, size), &pinned, &error);
    fuzz_check_outcome(read, &error);
    return 0;
}
