/* The file of --save-choices and --choices; docs/commands.md has its format. */
#ifndef LCDCOSIM_RUNNER_CHOICES_FILE_H
#define LCDCOSIM_RUNNER_CHOICES_FILE_H

#include "harness/base/error.h"
#include "model/choice.h"

typedef struct {
    lcd_choices_t choices; /* the reference where not listed */
    lcd_choice_set_t listed;
} pinned_choices_t;

bool choices_read(const char *path, pinned_choices_t *pinned, error_info_t *error);
bool choices_write(const char *path, const lcd_choices_t *choices, const lcd_part_t *part,
                   error_info_t *error);

#endif
