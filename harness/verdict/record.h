/* Members of a run in the report, for every command that lists one. */
#ifndef LCDCOSIM_VERDICT_RECORD_H
#define LCDCOSIM_VERDICT_RECORD_H

#include <jansson.h>

#include "harness/base/error.h"
#include "harness/stimulus/capture_options.h"
#include "model/controller.h"

json_t *record_device(const lcd_controller_t *controller);
json_t *record_capture(const capture_facts_t *capture);
json_t *record_rules(lcd_rule_set_t rules);

/* Gives the run the verdict "error", and its cause. */
void record_error(json_t *run, const error_info_t *error);

#endif
