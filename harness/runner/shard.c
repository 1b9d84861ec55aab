#include "harness/runner/shard.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "harness/base/memory.h"
#include "harness/sim/sources.h"

static int costlier_first(const void *one, const void *other, void *context) {
    const uint64_t *costs = context;
    size_t a = *(const size_t *)one;
    size_t b = *(const size_t *)other;
    if (costs[a] != costs[b]) {
        return costs[a] > costs[b] ? -1 : 1;
    }
    return a < b ? -1 : a > b;
}

size_t *shard_rank(const uint64_t *costs, size_t count) {
    size_t *order = memory_new(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
    }
    qsort_r(order, count, sizeof *order, costlier_first, (void *)costs);
    return order;
}

/* Each piece, costliest first, goes to the shard that has least so far. */
bool *shard_choose(shard_t shard, const uint64_t *costs, size_t count) {
    bool *chosen = memory_new(count, sizeof *chosen);
    size_t *order = shard_rank(costs, count);
    double *loads = memory_new(shard.count, sizeof *loads);
    for (size_t i = 0; i < count; i++) {
        size_t lightest = 0;
        for (size_t other = 1; other < shard.count; other++) {
            lightest = loads[other] < loads[lightest] ? other : lightest;
        }
        loads[lightest] += (double)costs[order[i]];
        chosen[order[i]] = shard.count == 0 || lightest + 1 == shard.index;
    }
    free(loads);
    free(order);
    return chosen;
}

static void hash_words(XXH3_state_t *state, const strlist_t *words) {
    for (size_t i = 0; i < words->count; i++) {
        XXH3_64bits_update(state, words->items[i], strlen(words->items[i]) + 1);
    }
}

/* By content, since each machine may have its checkout in another place. */
static void hash_file(XXH3_state_t *state, const char *path) {
    char block[1 << 14];
    FILE *file = fopen(path, "re");
    if (file != NULL) {
        for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
            XXH3_64bits_update(state, block, length);
        }
        fclose(file);
    }
}

static void hash_design(XXH3_state_t *state, const sim_options_t *options) {
    sources_t sources = {0};
    error_info_t error = {0};
    sources_gather(&sources, options, &error); /* the build has refused what could go wrong */
    for (size_t i = 0; i < sources.files.count; i++) {
        hash_file(state, sources.files.items[i]);
    }
    hash_words(state, &sources.defines);
    hash_words(state, &sources.parameters);
    sources_free(&sources);
}

json_t *shard_mark(session_t *session, const char *work) {
    const work_options_t *options = &session->work;
    XXH3_state_t *state = XXH3_createState();
    XXH3_64bits_reset(state);
    XXH3_64bits_update(state, work, strlen(work));
    hash_design(state, &session->sim);
    for (size_t i = 0; i < options->files.count; i++) {
        hash_file(state, options->files.items[i]);
    }
    json_t *job = json_sprintf("%016" PRIx64, (uint64_t)XXH3_64bits_digest(state));
    XXH3_freeState(state);
    json_t *places = json_array();
    json_object_set_new(session->report.root, "shard",
                        json_pack("{s:i,s:i,s:o,s:o}", "index", options->shard.index, "count",
                                  options->shard.count, "job", job, "places", places));
    return places;
}
