#include "harness/runner/shard.h"

#include <stdlib.h>

#include "tests/support/command.h"

Test(shard, every_piece_is_done_once_and_loads_are_even) {
    enum { PIECES = 200, COSTLIEST = 1000 };
    uint64_t costs[PIECES];
    unsigned seed = 1;
    for (size_t i = 0; i < PIECES; i++) {
        costs[i] = (uint64_t)rand_r(&seed) % (COSTLIEST + 1);
    }
    for (uint32_t count = 1; count <= 9; count++) {
        uint32_t times_done[PIECES] = {0};
        uint64_t least = UINT64_MAX;
        uint64_t most = 0;
        for (uint32_t index = 1; index <= count; index++) {
            bool *chosen = shard_choose((shard_t){index, count}, costs, PIECES);
            uint64_t load = 0;
            for (size_t i = 0; i < PIECES; i++) {
                times_done[i] += chosen[i];
                load += chosen[i] ? costs[i] : 0;
            }
            least = load < least ? load : least;
            most = load > most ? load : most;
            free(chosen);
        }
        cr_assert_leq(most - least, COSTLIEST / 10);
        for (size_t i = 0; i < PIECES; i++) {
            cr_assert_eq(times_done[i], 1);
        }
    }
}

Test(shard, ranks_the_costliest_first) {
    size_t *order = shard_rank((const uint64_t[]){5, 9, 5, 7}, 4);
    cr_assert_arr_eq(order, ((const size_t[]){1, 3, 0, 2}), 4 * sizeof *order);
    free(order);
}
