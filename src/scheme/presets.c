#include "scheme/presets.h"

#include <stdio.h>

#include "base/words.h"
#include "scheme/rule.h"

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
};
const int preset_count = COUNT(presets);

const struct preset *preset_find(const char *name)
{
    for (int i = 0; i < preset_count; i++)
        if (same_word(name, presets[i].name))
            return &presets[i];
    return NULL;
}

stabmap_status scheme_from_preset(stabmap_scheme *scheme, const struct preset *preset)
{
    if (preset->nodes) {
        TRY(scheme_from_parts(scheme, &sweep_table[preset->sweep], preset->nodes, preset->variant));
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
