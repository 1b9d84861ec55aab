#include <errno.h>
#include <signal.h>
#include <string.h>

#include "harness/base/plain.h"
#include "harness/cli/commands.h"

static const cli_command_t *find_command(const char *name, error_info_t *error) {
    for (const cli_command_t *command = cli_commands; command->name != NULL; command++) {
        if (strcmp(name, command->name) == 0) {
            return command;
        }
    }
    error_set(error, STATUS_BAD_INPUT, "unknown command '%s'; see lcdcosim --help", name);
    return NULL;
}

static void print_version(void) {
    puts("lcdcosim " LCDCOSIM_VERSION);
}

static status_t perform(const cli_command_t *command, char *const *arguments, error_info_t *error) {
    status_t status = STATUS_PASS;
    options_t options = options_default();
    if (options_parse(&options, command->name, command->user, arguments, error)) {
        if (options.help) {
            help_print_command(stdout, command);
        } else if (options.version) {
            print_version();
        } else {
            status = command->perform(&options, error);
        }
    }
    options_free(&options);
    return status;
}

static status_t dispatch(char *const *arguments, error_info_t *error) {
    const char *first = arguments[0];
    const cli_command_t *command = NULL;
    if (first == NULL) {
        help_print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(first, "--version") == 0) {
        print_version();
    } else if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 ||
               strcmp(first, "help") == 0) {
        if (arguments[1] == NULL) {
            help_print_overview(stdout);
        } else if ((command = find_command(arguments[1], error)) != NULL) {
            help_print_command(stdout, command);
        }
    } else if ((command = find_command(first, error)) != NULL) {
        return perform(command, arguments + 1, error);
    }
    return STATUS_PASS;
}

int main(int count, char **arguments) {
    /* A file past its size limit is a failed write like any other. */
    signal(SIGXFSZ, SIG_IGN);
    /* An inherited SIG_IGN would throw away the exit status of every child. */
    signal(SIGCHLD, SIG_DFL);

    error_info_t error = {0};
    status_t status = dispatch(arguments + (count > 0), &error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set(&error, STATUS_BAD_INPUT, "standard output: cannot write: %s", strerror(errno));
    }
    if (error.status != STATUS_PASS) {
        plain_print(stderr, "lcdcosim: %s\n", error.message);
    }
    return (int)(error.status > status ? error.status : status);
}
