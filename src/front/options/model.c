#include "front/options/model.h"

#include "engine/model/frozen.h"
#include "engine/model/system/system.h"
#include "front/options/system.h"

static stabmap_status check_schemes(const struct options *options, const struct methods *methods)
{
    const struct system *system = options->system;
    bool all_godunov = true;
    for (int i = 0; i < methods->count; i++) {
        const stabmap_scheme *scheme = methods->at[i].scheme;
        if (system_check_scheme(system, scheme, false))
            return option_blame(options, scheme->godunov || scheme->tableau.lacks_advection ? OPT_SCHEME
                                                                                            : OPT_ADVECTION);
        all_godunov &= scheme->godunov;
    }
    if (all_godunov && option_given(options, OPT_ADVECTION) && system &&
        system->mesh.advection != godunov_stencil)
        return REFUSE(options, OPT_ADVECTION,
                      "%s has Godunov advection; for another, use constant with the guess previous",
                      methods->at->scheme->name);
    return STABMAP_OK;
}

stabmap_status read_model(struct options *options, struct methods *methods)
{
    struct model *model = POOL_NEW(options->pool, struct model, 1);
    int equation = EQUATION_LINEAR;
    TRY(option_word(options, OPT_PROBLEM, &equation));
    if (system_option(options) != OPTIONS) {
        if (equation != EQUATION_LINEAR)
            return REFUSE(options, OPT_PROBLEM, "matrices and grids are linear; leave this out, or %s",
                          option_specs[system_option(options)].name);
        struct system *system = POOL_NEW(options->pool, struct system, 1);
        TRY(read_system(options, system));
        *model = system_model(system);
        options->system = system;
        options->model = model;
    } else if (equation != EQUATION_LINEAR && equation < EQUATIONS) {
        struct ode *ode = POOL_NEW(options->pool, struct ode, 1);
        *ode = (struct ode){equation, 1};
        TRY(option_number(options, OPT_Y0, -1e6, 1e6, &ode->y0));
        *model = frozen_model(ode);
        options->model = model;
    }
    for (int i = 0; i < methods->count; i++)
        methods->at[i].model = options->model;
    return check_schemes(options, methods);
}

stabmap_status check_method(const struct options *options, const struct method *method, bool has_a,
                            bool is_complex)
{
    if (method->printed && options->system)
        return REFUSE(options, OPT_FORMULAS, "the printed set is for scalar rates; leave it out");
    if (system_check_scheme(options->system, method->scheme, has_a))
        return option_blame(options, OPT_SCHEME);
    if (method->printed && !method->scheme->has_printed_set)
        return REFUSE(options, OPT_FORMULAS,
                      "the printed set does not apply to %s; use lobatto3 or pazner2015",
                      method->scheme->name);
    if (method->printed && (has_a || is_complex))
        return REFUSE(
            options, OPT_FORMULAS,
            "the printed set has no advection and no complex rates; set a and every imaginary part to 0");
    if (method->model->is_prediction && is_complex)
        return REFUSE(options, OPT_PROBLEM, "%s is a real equation; leave out every imaginary part",
                      method->model->name);
    return STABMAP_OK;
}
