#include "numerics/scheme/presets.h"

#include <stdio.h>

#include "base/words.h"
#include "numerics/scheme/rule.h"
#include "numerics/scheme/runge_kutta.h"
#include "numerics/scheme/tableaus.h"

#define RUNGE_KUTTA(name) .kind = METHOD_RUNGE_KUTTA, .tableau = &name##_tableau

const struct preset presets[] = {
    {"classical", SWEEP_MISDC, "lobatto2", "restart", "classical MISDC"},
    {"constant", SWEEP_FORCING_MEAN, "lobatto2", "restart", "constant forcing"},
    {"linear", SWEEP_FORCING_POLY, "lobatto2", "restart", "linear forcing"},
    {"cubic", SWEEP_FORCING_POLY, "lobatto4", "restart", "cubic forcing"},
    {"lobatto3", SWEEP_MISDC, "lobatto3", "restart", "method I, 3 Lobatto nodes"},
    {"lobatto4", SWEEP_MISDC, "lobatto4", "restart", "method I, 4 Lobatto nodes"},
    {"radau2", SWEEP_MISDC, "radau2", "restart", "method I, 2 Radau nodes"},
    {"radau3", SWEEP_MISDC, "radau3", "restart", "method I, 3 Radau nodes"},
    {"method2-lobatto", SWEEP_FORCING_MEAN, "lobatto3", "restart", "method II, 3 Lobatto nodes"},
    {"method2-radau", SWEEP_FORCING_MEAN, "radau2", "restart", "method II, 2 Radau nodes"},
    {"lobatto3-lu", SWEEP_MISDCQ, "lobatto3", "lu", "LU sweeps, 3 Lobatto nodes"},
    {"pazner2015", SWEEP_MISDC, NULL, "carry", "the scheme behind Pazner's printed coefficients"},
    {"mixed", SWEEP_FORCING_MIXED, "lobatto2", "restart", "linear advection, constant diffusion"},
    {"pelelmex", SWEEP_FORCING_MEAN, "lobatto2", "restart", "PeleLMeX's step", true},
    {"lie", .description = "Lie splitting", .kind = METHOD_LIE},
    {"strang", .description = "Strang splitting", .kind = METHOD_STRANG},
    {"rk3", .description = "Shu and Osher's explicit method", RUNGE_KUTTA(rk3)},
    {"rk4", .description = "the classical explicit method", RUNGE_KUTTA(rk4)},
    {"ars222", .description = "Ascher, Ruuth and Spiteri's (2,2,2)", RUNGE_KUTTA(ars222)},
    {"ars443", .description = "Ascher, Ruuth and Spiteri's (4,4,3)", RUNGE_KUTTA(ars443)},
    {"ark324", .description = "Kennedy and Carpenter's ARK3(2)4L[2]SA", RUNGE_KUTTA(ark324)},
    {"ark436", .description = "Kennedy and Carpenter's ARK4(3)6L[2]SA", RUNGE_KUTTA(ark436)},
    {"ark548", .description = "Kennedy and Carpenter's ARK5(4)8L[2]SA", RUNGE_KUTTA(ark548)},
};
const int preset_count = COUNT(presets);

const struct preset *preset_find(const char *name)
{
    for (int i = 0; i < preset_count; i++)
        if (same_word(name, presets[i].name))
            return &presets[i];
    return NULL;
}

bool scheme_name_is_taken(const char *name)
{
    return (preset_find(name) && preset_find(name) <= preset_find("mixed")) ||
           find_name(name, (struct words)NAMES(sweep_table)) >= 0;
}

stabmap_status scheme_from_preset(stabmap_scheme *scheme, const struct preset *preset)
{
    if (preset->kind == METHOD_RUNGE_KUTTA) {
        TRY(scheme_from_tableau(scheme, preset->tableau));
    } else if (preset->kind == METHOD_LIE) {
        *scheme = (stabmap_scheme){.kind = METHOD_LIE, .rule = {.substeps = 1, .h = {0, 1}}, .order = 1};
    } else if (preset->kind == METHOD_STRANG) {
        *scheme =
            (stabmap_scheme){.kind = METHOD_STRANG, .rule = {.substeps = 2, .h = {0, 0.5, 0.5}}, .order = 2};
    } else if (preset->nodes) {
        TRY(scheme_from_parts(scheme, &sweep_table[preset->sweep], preset->nodes, preset->variant));
        TRY(scheme_set_guess(scheme, preset->godunov ? GUESS_PREVIOUS : GUESS_SPREAD));
        scheme->godunov = preset->godunov;
    } else {
        /* The weights of nodes 0, 2/3, 1 on the substeps of nodes 0, 1/3, 1. */
        const double substeps[] = {1.0 / 3, 2.0 / 3};
        const double weights[] = {7.0 / 27, 15.0 / 27, -4.0 / 27, -1.0 / 108, 21.0 / 108, 16.0 / 108};
        struct rule rule;
        TRY(rule_from_weights(&rule, substeps, COUNT(substeps), weights));
        TRY(scheme_start(scheme, &sweep_table[preset->sweep], &rule));
        TRY(scheme_set_start(scheme, find_word(preset->variant, start_names)));
        scheme->has_printed_set = true;
    }
    scheme->description = preset->description;
    snprintf(scheme->name, sizeof scheme->name, "%s", preset->name);
    return STABMAP_OK;
}
