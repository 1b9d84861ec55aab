#include "harness/cli/capture_options.h"

#include <strings.h>

#include "harness/base/units.h"
#include "harness/capture/decoded.h"
#include "harness/capture/quantity.h"

/* A shorter limit would cut into the bits of a standard-mode bus. */
enum { LEAST_IDLE_NS = 10 * NS_PER_US };

static bool read_max_idle(const char *text, uint64_t *idle_ns, error_info_t *error) {
    long double ns = INT64_MAX;
    if (strcasecmp(text, "keep") != 0 && (!quantity_duration(text, &ns) || ns < LEAST_IDLE_NS)) {
        return error_set(
            error, STATUS_BAD_INPUT,
            "--max-idle: '%s' is neither keep nor a time of 10us or more, such as 20ms", text);
    }
    *idle_ns = ns < INT64_MAX ? (uint64_t)(ns + 0.5L) : CAPTURE_KEEP_IDLE;
    return true;
}

bool capture_options_read(const options_t *options, capture_options_t *capture,
                          error_info_t *error) {
    *capture = (capture_options_t){.scl = options->scl,
                                   .sda = options->sda,
                                   .setup = options->setup,
                                   .address_bits = options->address_bits};
    if (options->sample_rate != NULL && !quantity_rate(options->sample_rate, &capture->sample_hz)) {
        return error_set(error, STATUS_BAD_INPUT, "--sample-rate: '%s' is not a rate, such as 4MHz",
                         options->sample_rate);
    }
    if (options->max_idle != NULL &&
        !read_max_idle(options->max_idle, &capture->max_idle_ns, error)) {
        return false;
    }
    capture->cache = capture_cache_new();
    return true;
}
