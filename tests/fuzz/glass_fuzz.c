#include "harness/picture/glass.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_info_t error = {0};
    glass_t *glass = glass_load(fuzz_file("input.glass", data, size), &error);
    fuzz_check_outcome(glass != NULL, &error);
    glass_free(glass);
    return 0;
}
