/* Runs tasks in parallel, each in a process of its own under a watchdog, so that a design that
 * crashes, hangs or exits loses only that task. */
#ifndef LCDCOSIM_RUNNER_POOL_H
#define LCDCOSIM_RUNNER_POOL_H

#include <jansson.h>
#include <stdint.h>
#include <stdio.h>

#include "harness/base/error.h"

typedef struct {
    size_t number;                /* from 0, in the order of starting */
    volatile uint64_t *heartbeat; /* for run_settings_t */
    FILE *spool;                  /* an empty file that outlives the worker, if the pool has them */
} pool_task_t;

typedef struct {
    json_t *value;      /* what `work` returned, now the receiver's; NULL if the worker was lost */
    error_info_t loss;  /* why it was lost */
    const char *output; /* the end of what the worker printed */
} pool_result_t;

typedef struct {
    size_t count;
    uint32_t jobs;
    /* Seconds without a heartbeat. Once a task has hung, the rest get a fifth of this: a design
     * that hangs once mostly hangs in every task, and nobody should wait that out. */
    uint32_t timeout;
    bool spools;
    bool echo;         /* pass what workers print on to stderr */
    const char *label; /* of the progress line, which shows on a terminal only */
    void *context;
    /* Runs in the worker. */
    json_t *(*work)(void *context, const pool_task_t *task);
    /* Runs in the caller's process, in the order of finishing. False gives up the tasks with
     * higher numbers; those with lower ones still finish. */
    bool (*finish)(void *context, const pool_task_t *task, const pool_result_t *result);
} pool_t;

/* False if a worker could not be started. */
bool pool_run(const pool_t *pool, error_info_t *error);

/* An error as a JSON object of `status` and `message`, and back again. */
json_t *error_to_json(const error_info_t *error);
bool error_from_json(error_info_t *error, const json_t *object);

#endif
