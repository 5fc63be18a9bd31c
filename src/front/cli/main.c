/* Runs one command, and turns every way of failing into one line and an exit status. */
#include <errno.h>
#include <stdlib.h>

#include "front/cli/help.h"
#include "front/cli/process.h"
#include "front/cli/terminal.h"
#include "front/command/plan.h"

enum {
    EXIT_DISAGREES = 1
};

static stabmap_status flush_stdout(void)
{
    return fflush(stdout) == 0 && !ferror(stdout)
               ? STABMAP_OK
               : SYSTEM_ERROR("standard output: cannot write: %s; free some space", strerror(errno));
}

static stabmap_status run_command(enum command command, char *const *arguments, bool *disagrees)
{
    g_autoptr(Pool) pool = pool_new();
    struct options *options = options_new(pool, command_specs);
    struct plan plan;
    struct product product;
    TRY(options_from_arguments(options, command, arguments));
    TRY(plan_read(options, &plan));
    TRY(plan_open(pool, &plan, &product));
    TRY(plan_work(pool, &plan, &product));
    TRY(plan_finish(&plan, &product));
    progress_clear();
    warnings_show();
    TRY(flush_stdout());
    if (product.withheld)
        outputs_discard();
    TRY(outputs_commit());
    if (options->wants_json && product.report.json) {
        json_dumpf(product.report.json, stdout, JSON_INDENT(2));
        putchar('\n');
    } else if (!options->wants_json) {
        fputs(product.report.text->str, stdout);
    }
    *disagrees = product.disagrees || product.withheld;
    return STABMAP_OK;
}

static bool asks_for_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static stabmap_status dispatch(int count, char *const *arguments, bool *disagrees)
{
    const struct kernels *kernels = NULL;
    int command = 0;
    if (count < 2)
        return help_print(NULL);
    if (asks_for_help(arguments[1]) || strcmp(arguments[1], "help") == 0)
        return help_print(arguments[2]);
    TRY(kernels_choose(&kernels));
    if (strcmp(arguments[1], "--version") == 0) {
        printf("stabmap %s (%s kernels)\n", stabmap_version(), kernels->name);
        return STABMAP_OK;
    }
    if (arguments[1][0] == '-')
        return BAD_INPUT(
            "'%.60s' stands where the command should; put a command first, as 'stabmap help' shows",
            arguments[1]);
    TRY(choose_name("command", arguments[1], (struct words)NAMES(command_specs), &command));
    for (int i = 2; i < count; i++)
        if (asks_for_help(arguments[i]))
            return help_print(arguments[1]);
    return run_command(command, arguments + 2, disagrees);
}

/* The locale is never set, so numbers are read and written alike everywhere. */
int main(int count, char **arguments)
{
    process_start();
    terminal_listen();
    bool disagrees = false;
    stabmap_status status = dispatch(count, arguments, &disagrees);
    if (!status)
        status = flush_stdout();
    if (status) {
        outputs_discard();
        progress_clear();
        g_autofree char *line = g_utf8_make_valid(stabmap_message(), -1);
        fprintf(stderr, "stabmap: %s\n", line);
    }
    process_finish();
    if (status)
        return (int)status;
    return disagrees ? EXIT_DISAGREES : EXIT_SUCCESS;
}
