#include "harness/cli/session.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/base/memory.h"
#include "harness/capture/decoded.h"
#include "harness/cli/capture_options.h"
#include "harness/cli/janitor.h"
#include "harness/cli/learning.h"
#include "harness/cli/outputs.h"
#include "harness/report/plain.h"
#include "harness/verdict/record.h"

enum { FAST_CLK_HZ = 12000 };

static bool read_waivers(const sim_list_t *waivers, lcd_rule_set_t *waived, error_info_t *error) {
    for (size_t i = 0; i < waivers->count; i++) {
        for (const char *list = waivers->items[i]; *(list += strspn(list, ", ")) != '\0';) {
            size_t length = strcspn(list, ", ");
            char *name = memory_format("%.*s", (int)length, list);
            lcd_rule_t rule = lcd_rule_find(name);
            free(name);
            if (rule == LCD_RULE_NONE) {
                return error_set(error, STATUS_BAD_INPUT,
                                 "--waive: unknown rule '%.*s'; give a name from the rule table, "
                                 "such as sync.follow",
                                 (int)length, list);
            }
            *waived |= LCD_RULE_BIT(rule);
            list += length;
        }
    }
    return true;
}

static bool read_board(const options_t *options, board_t *board, error_info_t *error) {
    error_info_t cause = {0};
    *board = board_default(options->part);
    return options->devices == NULL || board_parse_devices(board, options->devices, &cause) ||
           error_set(error, cause.status, "--devices: %s", cause.message);
}

static bool choose_profile(const options_t *options, bool *exact, error_info_t *error) {
    bool own_design = options->sources.count + options->file_lists.count > 0;
    bool has_choices = options->choices != NULL || options->save_choices != NULL;
    *exact = options->profile == OPTION_UNSET ? !own_design && !has_choices
                                              : options->profile == PROFILE_EXACT;
    return !(*exact && has_choices) ||
           error_set(error, STATUS_BAD_INPUT,
                     "--%schoices needs the datasheet profile: exact leaves no choice",
                     options->choices != NULL ? "" : "save-");
}

static bool check_ram_options(const options_t *options, error_info_t *error) {
    if (options->pins_only && options->ram_memory != NULL) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--pins-only and --ram-memory exclude each other");
    }
    return options->ram_layout == OPTION_UNSET || options->ram_memory != NULL ||
           error_set(error, STATUS_BAD_INPUT, "--ram-layout needs --ram-memory");
}

static sim_options_t sim_options(const options_t *options) {
    /* In the order of the options' words. */
    static const sim_access_t accesses[] = {SIM_ACCESS_DIRECT, SIM_ACCESS_VPI};
    static const sim_layout_t layouts[] = {SIM_LAYOUT_COLUMNS, SIM_LAYOUT_ROWS};
    return (sim_options_t){
        .kind = (sim_kind_t)options->simulator,
        .access = options->access == OPTION_UNSET ? SIM_ACCESS_AUTO : accesses[options->access],
        .part = options->part,
        .system_hz = options->system_hz,
        .sources = options->sources,
        .file_lists = options->file_lists,
        .includes = options->includes,
        .defines = options->defines,
        .parameters = options->parameters,
        .top = options->top,
        .ram_memory = options->ram_memory,
        .ram_layout =
            options->ram_layout == OPTION_UNSET ? SIM_LAYOUT_AUTO : layouts[options->ram_layout],
        .hide_ram = options->pins_only,
        .delays = options->analogue,
        .coverage = options->coverage != NULL,
        .internals = options->wave_internals,
        .quiet = !options->verbose && !isatty(STDERR_FILENO),
    };
}

static run_settings_t run_settings(const options_t *options) {
    return (run_settings_t){
        .context = {.system_hz = options->system_hz,
                    .lcd_clock_hz =
                        options->fast_clk ? FAST_CLK_HZ : options->part->external_clock.max_hz,
                    .ram_visible = !options->pins_only,
                    .analogue = options->analogue || options->system_hz > 0,
                    .tier = options->quick ? TIER_QUICK : TIER_FULL},
        .seed = options->seed,
        .mutant = options->mutant,
    };
}

/* Members that are filled in later stand here already, which fixes their order. */
static json_t *begin_report(const session_t *session, const char *command) {
    const options_t *options = session->options;
    json_t *root = json_pack("{s:i,s:n,s:s,s:s,s:s}", "format", REPORT_FORMAT, "verdict", "version",
                             LCDCOSIM_VERSION, "command", command, "part", options->part->name);
    json_object_update_new(root, json_pack("{s:s,s:s,s:b,s:I,s:b}", "profile",
                                           session->settings.context.exact ? "exact" : "datasheet",
                                           "tier", options->quick ? "quick" : "full", "fast_clk",
                                           options->fast_clk, "seed", (json_int_t)options->seed,
                                           "suite", false));
    json_object_update_new(root, json_pack("{s:n,s:{},s:b,s:o,s:[],s:[],s:[]}", "design", "choices",
                                           "choices_fit", true, "waivers",
                                           record_rules(session->settings.waived), "problems",
                                           "rules", "runs"));
    return root;
}

bool session_prepare(session_t *session, const char *command, const options_t *options,
                     error_info_t *error) {
    *session = (session_t){
        .options = options, .sim = sim_options(options), .settings = run_settings(options)};
    stimulus_context_t *context = &session->settings.context;
    if (!read_board(options, &context->board, error) ||
        !read_waivers(&options->waivers, &session->settings.waived, error) ||
        !choose_profile(options, &context->exact, error) || !check_ram_options(options, error) ||
        !outputs_check(options, error) ||
        !capture_options_read(options, &context->capture, error) ||
        (options->choices != NULL && !choices_read(options->choices, &session->pinned, error))) {
        return false;
    }
    if (!context->exact) {
        context->choices = lcd_choices_held(&session->pinned.choices);
    }
    session->report.root = begin_report(session, command);
    return true;
}

static json_t *describe_design(const session_t *session) {
    static const char *const rams[] = {
        [SIM_RAM_PORT] = "port", [SIM_RAM_MEMORY] = "memory", [SIM_RAM_HIDDEN] = "pins"};
    const sim_facts_t *facts = sim_facts(session->design);
    json_t *design = json_pack("{s:o,s:s,s:s,s:I,s:s}", "top", plain_json(facts->top), "simulator",
                               options_simulator_name(session->options), "access",
                               facts->access == SIM_ACCESS_DIRECT ? "direct" : "vpi", "clock_hz",
                               (json_int_t)session->sim.system_hz, "ram", rams[facts->ram]);
    if (facts->ram == SIM_RAM_MEMORY) {
        json_object_set_new(design, "ram_memory", plain_json(session->sim.ram_memory));
    }
    json_object_set_new(design, "analogue", json_boolean(session->settings.context.analogue));
    json_object_set_new(design, "mutant", json_integer(session->settings.mutant));
    return design;
}

bool session_build(session_t *session, error_info_t *error) {
    if (!janitor_start(error) || (session->design = sim_build(&session->sim, error)) == NULL) {
        return false;
    }
    session->settings.design = session->design;
    session->settings.context.ram_visible = sim_facts(session->design)->ram != SIM_RAM_HIDDEN;
    json_object_set_new(session->report.root, "design", describe_design(session));
    return learning_settle_choices(session, error);
}

pool_t session_pool(const session_t *session, const char *label) {
    return (pool_t){.jobs = session->options->jobs,
                    .timeout = session->options->timeout,
                    .echo = session->options->verbose,
                    .label = label};
}

void session_free(session_t *session) {
    report_free(&session->report);
    capture_cache_free(session->settings.context.capture.cache);
    if (session->design != NULL) {
        sim_design_free(session->design);
    }
}
