#include "options/inputs.h"

#include "model/frozen.h"
#include "system/system.h"

static stabmap_status check_schemes(const struct options *options, const struct methods *methods)
{
    const struct system *system = options->model->system;
    bool all_godunov = true;
    for (int i = 0; i < methods->count; i++) {
        const stabmap_scheme *scheme = methods->at[i].scheme;
        if (system_check_scheme(system, scheme, false))
            return option_blame(options, scheme->godunov ? OPT_SCHEME : OPT_ADVECTION);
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
        TRY(read_system(options, model));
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

static stabmap_status read_state(struct options *options, struct numbers *values)
{
    int state = 0;
    if (!option_given(options, OPT_STATE))
        return STABMAP_OK;
    TRY(option_integer(options, OPT_STATE, 0, options->model->system->states - 1, &state));
    *values = (struct numbers){.count = 1, .at = {state}};
    return STABMAP_OK;
}

/* People round pi up, as 3.1416 or 3.15. */
static stabmap_status read_wavenumber(struct options *options, int forms, struct numbers *values)
{
    TRY(option_numbers(options, OPT_WAVENUMBER, forms, -3.2, 3.2, values));
    for (int i = 0; option_given(options, OPT_WAVENUMBER) && i < values->count; i++)
        values->at[i] = CLAMP(values->at[i], -M_PI, M_PI);
    return STABMAP_OK;
}

stabmap_status read_parameter(struct options *options, enum parameter parameter, int forms,
                              struct numbers *values)
{
    if (!model_has(options->model, parameter))
        return STABMAP_OK;
    if (parameter == PARAM_STATE)
        return read_state(options, values);
    if (parameter == PARAM_WAVENUMBER)
        return read_wavenumber(options, forms, values);
    if (parameter == PARAM_DT || parameter >= RATE_PARAMETERS)
        return option_numbers(options, option_of(parameter), forms,
                              parameter == PARAM_DT || parameter == PARAM_DX ? MIN_DT : 0, MAX_MAGNITUDE,
                              values);
    const enum option real = option_of(parameter - is_imaginary_part(parameter));
    if (!option_given(options, real) || !looks_like_complex(options->of[real].text))
        return option_numbers(options, option_of(parameter), forms, -MAX_MAGNITUDE, MAX_MAGNITUDE, values);
    double complex value = 0;
    if (option_given(options, real + 1))
        return REFUSE(options, real + 1, "%s already has an imaginary part; give it in one place",
                      option_specs[real].name);
    if (parse_complex(options->of[real].text, &value))
        return option_blame(options, real);
    options->of[real].used |= is_real_part(parameter);
    *values = (struct numbers){.count = 1, .at = {is_real_part(parameter) ? creal(value) : cimag(value)}};
    return STABMAP_OK;
}

stabmap_status read_point(struct options *options, struct point *point)
{
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1, .at = {point->of[p]}};
        TRY(read_parameter(options, p, 0, &values));
        point->of[p] = values.at[0];
    }
    return STABMAP_OK;
}

stabmap_status read_front_coefficients(struct options *options, struct pde *pde)
{
    TRY(option_number(options, OPT_A, -MAX_MAGNITUDE, MAX_MAGNITUDE, &pde->a));
    TRY(option_number(options, OPT_EPS, 0, MAX_MAGNITUDE, &pde->eps));
    TRY(option_number(options, OPT_R, -MAX_MAGNITUDE, MAX_MAGNITUDE, &pde->r));
    return STABMAP_OK;
}

stabmap_status check_method(const struct options *options, const struct method *method, bool has_a,
                            bool is_complex)
{
    if (method->printed && method->model->system)
        return REFUSE(options, OPT_FORMULAS, "the printed set is for scalar rates; leave it out");
    if (system_check_scheme(method->model->system, method->scheme, has_a))
        return option_blame(options, OPT_SCHEME);
    if (method->printed && !method->scheme->has_printed_set)
        return REFUSE(options, OPT_FORMULAS,
                      "the printed set does not apply to %s; use lobatto3 or pazner2015",
                      method->scheme->name);
    if (method->printed && (has_a || is_complex))
        return REFUSE(
            options, OPT_FORMULAS,
            "the printed set has no advection and no complex rates; set a and every imaginary part to 0");
    if (method->model->ode && is_complex)
        return REFUSE(options, OPT_PROBLEM, "%s is a real equation; leave out every imaginary part",
                      method->model->name);
    return STABMAP_OK;
}

stabmap_status read_axis(struct options *options, enum option option, double lo, double hi, struct axis *axis)
{
    int scale = (int)axis->scale;
    TRY(option_word(options, option, &scale));
    const double largest = fmax(fabs(lo), fabs(hi));
    *axis = (struct axis){lo, hi, scale, fmin(1, pow(10, floor(log10(largest)) - 1))};
    if (scale == SCALE_LOG && lo <= 0 && hi >= 0)
        return REFUSE(options, option,
                      "a log axis cannot reach 0, as %g:%g does; keep the range to one sign, or use symlog",
                      lo, hi);
    return scale == SCALE_SYMLOG
               ? option_number(options, OPT_LINTHRESH, MIN_DT, MAX_MAGNITUDE, &axis->threshold)
               : STABMAP_OK;
}

stabmap_status read_grid(struct options *options, int usual, struct window *window)
{
    const char *text = option_text(options, OPT_GRID);
    const bool drawn = wants_image(options);
    double size[2] = {usual, usual};
    if (text && parse_size(text, NULL, size, NULL))
        return option_blame(options, OPT_GRID);
    if (isnan(size[1]))
        size[1] = size[0];
    for (int i = 0; i < 2; i++)
        if (size[i] < 1 || size[i] > (drawn ? MAX_DRAWN_GRID : MAX_GRID) || size[i] != floor(size[i]))
            return REFUSE(options, OPT_GRID,
                          "'%.40s' is not allowed; give whole numbers from 1 to %d, or to %d in an image",
                          text, MAX_GRID, MAX_DRAWN_GRID);
    window->nx = (int)size[0];
    window->ny = (int)size[1];
    return STABMAP_OK;
}

stabmap_status read_contours(struct options *options, struct levels *levels)
{
    struct numbers numbers = {0};
    TRY(option_numbers(options, OPT_CONTOURS, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, &numbers));
    if (numbers.count > MAX_CONTOURS)
        return REFUSE(options, OPT_CONTOURS, "so many lines could not be told apart; give at most %d levels",
                      MAX_CONTOURS);
    levels->count = numbers.count;
    memcpy(levels->at, numbers.at, sizeof levels->at);
    return STABMAP_OK;
}
