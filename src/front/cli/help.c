#include "front/cli/help.h"

#include <stdio.h>
#include <string.h>

#include "front/command/handler.h"
#include "numerics/scheme/presets.h"
#include "present/report/table.h"

#define PURPOSE "map where MISDC time integrators converge"
#define INTRODUCTION                                                                                         \
    "The test problem is y' = (a + d + r) y: explicit advection a, implicit diffusion d and reaction r.\n"   \
    "The sweeps within a step converge where rho, the spectral radius of one sweep, is below 1.\n"           \
    "The solution stays bounded from step to step where the amplification is at most 1.\n"
#define SCHEME_HELP                                                                                          \
    "SCHEME is a preset (see 'stabmap schemes'), a sweep with --nodes, or your own from --schemes.\n"        \
    "A LIST has commas, and makes a comparison.\n"
#define RANGE_HELP "LO:HI is a range: an axis of a map, or a side of a box of rates.\n"
#define EXIT_HELP "Exit status: 0 done, 1 a check failed, 2 bad input, 3 the system failed.\n"

static void append_choices(GString *text, struct words choices, const char *separator)
{
    for (int i = 0; choices.first && word_at(choices, i); i++)
        g_string_append_printf(text, "%s%s", i ? separator : "", word_at(choices, i));
}

static void append_option_help(GString *text, enum command command, enum option option)
{
    const struct words choices =
        option == OPT_COMMAND ? (struct words)NAMES(command_specs) : option_choices(command, option);
    g_string_append(text, option_spec_for(command, option).help);
    if (choices.first && option != OPT_NODES && (option < OPT_QDELTA_A || option > OPT_QDELTA_R))
        append_choices(g_string_append(text, ": "), choices, ", ");
    g_string_append_c(text, '\n');
}

static const char *argument_of(enum command command, enum option option)
{
    return option_specs[option].argument ? option_spec_for(command, option).argument : "";
}

static void overview(GString *text)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int i = 0; i < COMMANDS; i++)
        g_string_append_printf(rows, "  %s\t%s\n", command_specs[i].name, command_specs[i].summary);
    g_string_append(text, "stabmap: " PURPOSE "\n\nUsage: stabmap COMMAND [arguments]\n\n");
    table_append(text, rows->str);
    g_string_append_printf(text,
                           "\n" INTRODUCTION
                           "\nExample: stabmap map %s\n'stabmap help COMMAND' lists a command's options, and "
                           "'stabmap --version' gives the release.\n" EXIT_HELP,
                           command_specs[COMMAND_MAP].example);
}

static void command_help(GString *text, enum command command)
{
    const struct command_spec *spec = &command_specs[command];
    g_autoptr(GString) rows = g_string_new(NULL);
    g_string_append_printf(text, "stabmap %s: %s\n\nUsage: stabmap %s %s\n\n", command_specs[command].name,
                           spec->summary, command_specs[command].name, spec->usage);
    for (int i = 0; i < OPT_COMMAND; i++)
        if (command_takes(command, i)) {
            g_string_append_printf(rows, "  --%s %s\t", option_specs[i].name, argument_of(command, i));
            append_option_help(rows, command, i);
        }
    table_append(text, rows->str);
    const bool has_ranges = command_takes(command, OPT_D) && strstr(argument_of(command, OPT_D), "LO:HI");
    g_string_append_printf(text, "\n%s%sExample: stabmap %s %s\n", has_ranges ? RANGE_HELP : "",
                           command_takes(command, OPT_SCHEME) ? SCHEME_HELP : "", command_specs[command].name,
                           spec->example);
}

static void man_options(GString *text)
{
    for (int i = 0; i < OPTIONS; i++) {
        g_string_append_printf(text, ".TP\n\\fB%s%s\\fR %s\n", i < OPT_COMMAND ? "--" : "",
                               option_specs[i].name, argument_of(COMMAND_MAP, i));
        append_option_help(text, COMMAND_MAP, i);
        g_string_append(text, i < OPT_COMMAND ? ".br\nFor:" : ".br\nIn region files only, for:");
        for (int command = 0; command < COMMANDS; command++)
            if (command_takes(command, i))
                g_string_append_printf(text, " %s", command_specs[command].name);
        g_string_append_c(text, '\n');
    }
}

static void man_page(GString *text)
{
    g_string_append(text, ".TH STABMAP 1 \"\" \"stabmap " STABMAP_VERSION "\"\n.SH NAME\nstabmap - " PURPOSE
                          "\n.SH SYNOPSIS\n.B stabmap\nCOMMAND [arguments]\n"
                          ".SH DESCRIPTION\n" INTRODUCTION ".PP\n" RANGE_HELP SCHEME_HELP ".SH COMMANDS\n");
    for (int i = 0; i < COMMANDS; i++)
        g_string_append_printf(text, ".TP\n\\fB%s\\fR %s\n%s\n", command_specs[i].name,
                               command_specs[i].usage, command_specs[i].summary);
    man_options(
        g_string_append(text, ".SH OPTIONS\nIn a region file, each is a key in a [figure NAME] section.\n"));
    g_string_append(text, ".SH PRESETS\n");
    for (int i = 0; i < preset_count; i++)
        g_string_append_printf(text, ".TP\n.B %s\n%s\n", presets[i].name, presets[i].description);
    g_string_append(text, ".SH ENVIRONMENT\n.TP\n.B STABMAP_ISA\nbaseline, avx2 or avx512: the kernels to "
                          "use in place of the fastest\n.SH EXIT STATUS\n" EXIT_HELP ".SH EXAMPLES\n");
    for (int i = 0; i < COMMANDS; i++)
        g_string_append_printf(text, ".PP\nstabmap %s %s\n", command_specs[i].name, command_specs[i].example);
    g_string_replace(text, "-", "\\-", 0);
    g_string_replace(text, "'", "\\(aq", 0);
}

static void complete_command(GString *text, enum command command)
{
    const char *name = command_specs[command].name;
    for (int i = 0; i < OPT_COMMAND; i++) {

        if (!command_takes(command, i) || !option_specs[i].argument)
            continue;
        g_string_append_printf(text, "    '%s --%s') words='", name, option_specs[i].name);
        append_choices(text, option_choices(command, i), " ");
        g_string_append(text, "' ;;\n");
    }
    g_string_append_printf(text, "    '%s '*) words='--help", name);
    for (int i = 0; i < OPT_COMMAND; i++)
        if (command_takes(command, i))
            g_string_append_printf(text, " --%s", option_specs[i].name);
    for (int i = 0; command_takes(command, OPT_SCHEME) && i < preset_count; i++)
        g_string_append_printf(text, " %s", presets[i].name);
    if (command_takes(command, OPT_SCHEME))
        append_choices(g_string_append_c(text, ' '), (struct words)NAMES(sweep_table), " ");
    g_string_append(text, "' ;;\n");
}

/* Where no word fits, bash falls back to file names. */
static void completion(GString *text)
{
    g_string_append(
        text, "# shellcheck shell=bash\n_stabmap() {\n    local words='' current=${COMP_WORDS[COMP_CWORD]}\n"
              "    case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n    *' -o') ;;\n");
    for (int command = 0; command < COMMANDS; command++)
        complete_command(text, command);
    g_string_append(text,
                    "    esac\n    if [[ $COMP_CWORD = 1 || ${COMP_WORDS[1]} = help ]]; then words='help ");
    append_choices(text, (struct words)NAMES(command_specs), " ");
    g_string_append(text, "'; fi\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- "
                          "\"$current\")\n}\ncomplete -o default -F _stabmap stabmap\n");
}

stabmap_status help_print(const char *topic)
{
    g_autoptr(GString) text = g_string_new(NULL);
    int command = 0;
    if (!topic) {
        overview(text);
    } else if (same_word(topic, "man")) {
        man_page(text);
    } else if (same_word(topic, "bash")) {
        completion(text);
    } else {
        TRY(choose_name("command", topic, (struct words)NAMES(command_specs), &command));
        command_help(text, command);
    }
    fputs(text->str, stdout);
    return STABMAP_OK;
}
