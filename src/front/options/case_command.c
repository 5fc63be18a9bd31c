#include "front/options/case_command.h"

#include "front/options/methods.h"
#include "front/options/parameters.h"
#include "io/write/shortest.h"

/* Whether the option, as the user gave it, holds for each case alone. */
static bool carries_over(const struct plane *plane, enum command command, enum option option)
{
    const int parameter = (int)option - OPT_D;
    if (!command_takes(command, option) || option == OPT_FORMULAS || option == OPT_SWEEPS ||
        option == OPT_LAYOUT)
        return false;
    if (parameter >= 0 && parameter < PARAMETERS)
        return parameter >= RATE_PARAMETERS && !plane_has_axis(plane, parameter);
    return command != COMMAND_POINT ||
           (option != OPT_SHOW && (option < OPT_POINTS || option > OPT_R_SPECTRUM));
}

const char *case_command(const struct options *options, const struct plane *plane, enum command command)
{
    const struct method *method = &plane->method;
    GString *text = pool_string(options->pool, NULL);
    g_string_printf(text, "stabmap %s%s", options->commands[command].name,
                    (const char *)g_hash_table_lookup(options->scheme_words, method->scheme));
    if (method->sweeps != STABMAP_FIXED_POINT)
        g_string_append_printf(text, " --sweeps %d", method->sweeps);
    else if (option_given(options, OPT_SWEEPS) && method_iterates(method))
        g_string_append(text, " --sweeps limit");
    if (method->printed)
        g_string_append(text, " --formulas printed");
    for (int option = OPT_SCHEMES; option < OPT_TITLE; option++)
        if (carries_over(plane, command, option))
            append_option(text, options, option);
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p != PARAM_DT && plane_fixes(plane, p) &&
            (plane->fixed.of[p] != 0 || p == PARAM_D || p == PARAM_R)) {
            char value[DOUBLE_TEXT];
            format_exactly(plane->fixed.of[p], value);
            g_string_append_printf(text, " --%s %s", option_specs[option_of(p)].name, value);
        }
    return text->str;
}
