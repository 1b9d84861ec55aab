/* One frame of a device's LCD pins, as the report gives it. */
#ifndef LCDCOSIM_VERDICT_FRAME_H
#define LCDCOSIM_VERDICT_FRAME_H

#include "harness/bench/bench.h"
#include "harness/verdict/result.h"

/* A frame without levels: the device, and its mode and bias as the model has them. */
result_frame_t frame_heading(run_result_t *result, const bench_t *bench, uint32_t device);

/* What the design drove last; NULL before a whole frame has passed. */
result_frame_t *frame_measured(run_result_t *result, const bench_t *bench, uint32_t device);

/* What the model's settings and RAM call for. */
result_frame_t *frame_expected(run_result_t *result, const bench_t *bench, uint32_t device);

#endif
