#include "harness/mutation/campaign.h"

#include <stdlib.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/mutation/proof.h"

/* More mutants in a netlist would slow each clock down, and fewer would take more builds. A
 * mutant's netlist does not depend on which others are chosen, so neither does its state at
 * power-on. */
enum { MUTANTS_PER_NETLIST = 32 };
/* Most proofs take far less than this, and each success saves a run of the whole suite. */
enum { QUICK_PROOF_SECONDS = 1 };

typedef struct {
    const campaign_t *campaign;
    mutant_t **queue; /* those that the next step works on */
    size_t queued;
    sim_design_t **designs;
    size_t design_count;
    bool provable;
    uint32_t proof_seconds;
    error_info_t *error;
} state_t;

static bool passes(const mutant_t *mutant, bool exact) {
    const json_t *outcome = trial_outcome(mutant, exact);
    return outcome == NULL || report_is(outcome, "outcome", "survived");
}

static bool is_proved(const mutant_t *mutant) {
    return report_is(json_object_get(mutant->run, "explanation"), "kind", "proved");
}

static json_t *reason_for(const campaign_t *campaign, const mutant_t *mutant) {
    return json_object_get(campaign->reasons,
                           report_text(json_object_get(mutant->run, "mutation"), "key"));
}

static bool is_open(const campaign_t *campaign, const mutant_t *mutant) {
    return passes(mutant, campaign->exact) && !is_proved(mutant);
}

static bool is_open_without_reason(const campaign_t *campaign, const mutant_t *mutant) {
    return is_open(campaign, mutant) && reason_for(campaign, mutant) == NULL;
}

static bool fails_exact(const campaign_t *campaign, const mutant_t *mutant) {
    return campaign->exact && !passes(mutant, true);
}

static void enqueue(state_t *state, bool (*wanted)(const campaign_t *, const mutant_t *)) {
    const campaign_t *campaign = state->campaign;
    state->queued = 0;
    for (uint32_t i = 0; i < campaign->count; i++) {
        if (campaign->chosen[i] && wanted(campaign, &campaign->mutants[i])) {
            state->queue[state->queued++] = &campaign->mutants[i];
        }
    }
}

static bool build_netlist_of(state_t *state, const mutant_t *mutant) {
    const campaign_t *campaign = state->campaign;
    uint32_t first = (mutant->number - 1) / MUTANTS_PER_NETLIST * MUTANTS_PER_NETLIST;
    uint32_t end = first + MUTANTS_PER_NETLIST;
    end = end < campaign->count ? end : campaign->count;
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "building mutants %u to %u\r", first + 1, end);
    }
    strlist_t mutations = {0};
    for (uint32_t i = first; i < end; i++) {
        strlist_add(&mutations, "%s", campaign->mutants[i].command);
    }
    sim_design_t *design = netlist_build(campaign->netlist, &mutations, state->error);
    strlist_free(&mutations);
    for (uint32_t i = first; i < end; i++) {
        campaign->mutants[i].design = design;
    }
    state->designs[state->design_count++] = design;
    return design != NULL;
}

static bool check_unmutated(const state_t *state, bool exact) {
    const suite_order_t *suite = state->campaign->suite;
    mutant_t unmutated = {.run = json_pack("{s:{}}", "outcomes"), .design = state->designs[0]};
    trial_t trial = {suite, 0, suite->count, exact, "checking the unmutated netlist"};
    if (trial_run(&trial, (mutant_t *[]){&unmutated}, 1, state->error)) {
        const json_t *outcome = trial_outcome(&unmutated, exact);
        if (report_is(outcome, "outcome", "caught")) {
            error_set(state->error, STATUS_FAIL,
                      "the unmutated netlist breaks %s in %s under the %s profile; see whether "
                      "the design passes lcdcosim run",
                      report_text(outcome, "rule"), report_text(outcome, "vector"),
                      trial_profile(exact));
        } else if (report_is(outcome, "outcome", "stopped")) {
            error_set(state->error, STATUS_SIMULATOR, "the unmutated netlist: %s",
                      report_text(json_object_get(outcome, "error"), "message"));
        }
    }
    json_decref(unmutated.run);
    return state->error->status == STATUS_PASS;
}

/* The unmutated netlist is checked before the other builds, which would be wasted if it failed. */
static bool build(state_t *state) {
    const campaign_t *campaign = state->campaign;
    bool good = build_netlist_of(state, state->queue[0]) &&
                (!campaign->exact || check_unmutated(state, true)) &&
                (!campaign->datasheet || check_unmutated(state, false));
    for (size_t i = 0; good && i < state->queued; i++) {
        good = state->queue[i]->design != NULL || build_netlist_of(state, state->queue[i]);
    }
    return good;
}

static void prepare_proofs(state_t *state) {
    const campaign_t *campaign = state->campaign;
    strlist_t mutations = {0};
    enqueue(state, is_open);
    for (size_t i = 0; i < state->queued; i++) {
        strlist_add(&mutations, "%s", state->queue[i]->command);
    }
    state->provable = state->queued > 0 && campaign->proof_seconds > 0 &&
                      proof_prepare(campaign->netlist, &mutations);
    strlist_free(&mutations);
}

static json_t *try_proof(void *context, const pool_task_t *task) {
    const state_t *state = context;
    return json_pack("{s:b}", "holds",
                     proof_holds(state->campaign->netlist, state->queue[task->number]->number,
                                 state->proof_seconds));
}

static bool take_proof(void *context, const pool_task_t *task, const pool_result_t *result) {
    const state_t *state = context;
    if (report_flag(result->value, "holds")) {
        json_object_set_new(state->queue[task->number]->run, "explanation",
                            json_pack("{s:s}", "kind", "proved"));
    }
    json_decref(result->value);
    return true;
}

static bool prove(state_t *state, uint32_t seconds) {
    pool_t pool = session_pool(state->campaign->suite->session, "proving equivalence");
    state->proof_seconds = seconds;
    pool.count = state->provable ? state->queued : 0;
    pool.timeout = UINT32_MAX; /* a proof has no heartbeat, and a limit of its own */
    pool.context = state;
    pool.work = try_proof;
    pool.finish = take_proof;
    return pool_run(&pool, state->error);
}

static bool try_queue(const state_t *state, trial_t trial) {
    return trial_run(&trial, state->queue, state->queued, state->error);
}

static bool judge(state_t *state) {
    const campaign_t *campaign = state->campaign;
    const suite_order_t *suite = campaign->suite;
    bool exact = campaign->exact;
    if (!try_queue(state, (trial_t){suite, 0, suite->openers, exact, "first vectors"})) {
        return false;
    }
    prepare_proofs(state);
    bool good = prove(state, QUICK_PROOF_SECONDS);
    enqueue(state, is_open);
    good = good &&
           try_queue(state, (trial_t){suite, suite->openers, suite->count, exact, "other vectors"});
    enqueue(state, is_open_without_reason);
    good = good && (campaign->proof_seconds <= QUICK_PROOF_SECONDS ||
                    prove(state, campaign->proof_seconds));
    enqueue(state, fails_exact);
    return good &&
           (!campaign->datasheet ||
            try_queue(state, (trial_t){suite, 0, suite->count, false, "datasheet profile"}));
}

/* `exact` demands one of the chips that `datasheet` accepts, so what passes the first is not run
 * under the second. If that were ever wrong, it would only lower the score. */
static void conclude(const campaign_t *campaign, mutant_t *mutant) {
    if (campaign->datasheet && trial_outcome(mutant, false) == NULL) {
        json_object_set_new(json_object_get(mutant->run, "outcomes"), trial_profile(false),
                            json_pack("{s:s,s:b}", "outcome", "survived", "implied", true));
    }
    if (is_proved(mutant)) {
        return;
    }
    json_t *reason = reason_for(campaign, mutant);
    bool survives = passes(mutant, !campaign->datasheet);
    /* `exact` may catch a legal chip, but no profile may catch an equivalent one. */
    bool refuted = (report_is(reason, "kind", "legal") && !passes(mutant, false)) ||
                   (report_is(reason, "kind", "equivalent") && !passes(mutant, campaign->exact));
    if (reason != NULL) {
        json_object_set(mutant->run, refuted ? "refuted" : "explanation", reason);
    }
    mutant->failed = refuted || (survives && reason == NULL);
}

bool campaign_run(const campaign_t *campaign, error_info_t *error) {
    state_t state = {.campaign = campaign,
                     .queue = memory_new(campaign->count, sizeof(mutant_t *)),
                     .designs = memory_new(campaign->count, sizeof(sim_design_t *)),
                     .error = error};
    enqueue(&state, is_open);
    bool good = state.queued == 0 || (build(&state) && judge(&state));
    for (uint32_t i = 0; good && i < campaign->count; i++) {
        if (campaign->chosen[i]) {
            conclude(campaign, &campaign->mutants[i]);
        }
    }
    for (size_t i = 0; i < state.design_count; i++) {
        sim_design_free(state.designs[i]);
    }
    free(state.designs);
    free(state.queue);
    return good;
}
