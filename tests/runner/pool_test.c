#include "harness/runner/pool.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/command.h"

enum { GOOD, CRASH, EXIT, HANG, SLOW, TASK_COUNT };

typedef struct {
    int64_t answers[TASK_COUNT];
    error_info_t losses[TASK_COUNT];
    const char *outputs[TASK_COUNT];
    size_t last_wanted;
} record_t;

static json_t *misbehave(void *context, const pool_task_t *task) {
    (void)context;
    for (int32_t line = 0; line < 20000; line++) {
        printf("line %d of task %zu\n", line, task->number);
        ++*task->heartbeat;
    }
    if (task->number == CRASH) {
        raise(SIGKILL);
    } else if (task->number == EXIT) {
        _exit(0);
    } else if (task->number == HANG) {
        pause();
    }
    /* Longer than the timeout in all, but never without a heartbeat. */
    for (int32_t beat = 0; task->number == SLOW && beat < 30; beat++) {
        usleep(50000);
        ++*task->heartbeat;
    }
    return json_pack("[I]", (json_int_t)task->number + 100);
}

static bool take(void *context, const pool_task_t *task, const pool_result_t *result) {
    record_t *record = context;
    record->answers[task->number] = json_integer_value(json_array_get(result->value, 0));
    record->losses[task->number] = result->loss;
    record->outputs[task->number] = scratch_keep(strdup(result->output));
    json_decref(result->value);
    return task->number != record->last_wanted;
}

static void run_pool(record_t *record, uint32_t jobs) {
    error_info_t error = {0};
    pool_t pool = {.count = TASK_COUNT,
                   .jobs = jobs,
                   .timeout = 1,
                   .label = "testing",
                   .context = record,
                   .work = misbehave,
                   .finish = take};
    cr_assert(pool_run(&pool, &error), "%s", error.message);
}

Test(pool, a_lost_worker_loses_only_its_task) {
    record_t record = {.last_wanted = TASK_COUNT};
    run_pool(&record, 3);
    cr_assert_eq(record.answers[GOOD], 100 + GOOD);
    cr_assert_eq(record.answers[SLOW], 100 + SLOW);
    ASSERT_CONTAINS(record.losses[CRASH].message, "crashed");
    ASSERT_CONTAINS(record.losses[EXIT].message, "exited");
    ASSERT_CONTAINS(record.losses[HANG].message, "hung");
    cr_assert_eq(record.losses[HANG].status, STATUS_SIMULATOR);
    ASSERT_CONTAINS(record.outputs[CRASH], "line 19999 of task 1\n");
}

Test(pool, gives_up_later_tasks_when_asked) {
    record_t record = {.last_wanted = CRASH};
    run_pool(&record, 1);
    cr_assert_not_null(record.outputs[CRASH]);
    cr_assert_null(record.outputs[EXIT]);
}
