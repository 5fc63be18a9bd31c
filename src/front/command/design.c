/* The command `design`. */
#include "front/command/handler.h"

#include "front/options/system.h"
#include "numerics/scheme/presets.h"

struct named_request {
    struct design_request request;
    const char *name, *command;
};

static stabmap_status read_template(struct options *options, struct method *method)
{
    struct methods methods;
    if (!option_given(options, OPT_SCHEME))
        options->of[OPT_SCHEME].text = sweep_table[SWEEP_MISDCQ].name;
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    *method = methods.at[0];
    if (methods.count > 1)
        return REFUSE(options, OPT_NODES, "a design is for one scheme; give no lists");
    if (!scheme_has_matrices(method->scheme))
        return REFUSE(options, OPT_SCHEME, "%s has no matrices T to design; leave it out, and give --nodes",
                      method->scheme->name);
    if (method->scheme->rule.terms == 0)
        return REFUSE(options, OPT_SCHEME, "%s has weights but no nodes; give a scheme with nodes",
                      method->scheme->name);
    return STABMAP_OK;
}

static stabmap_status read_design(struct options *options, void *to)
{
    struct named_request *named = to;
    struct design_request *request = &named->request;
    *request = (struct design_request){.dt = 1, .margin = DEFAULT_MARGIN};
    TRY(read_template(options, &request->method));
    TRY(option_number(options, OPT_DT, MIN_DT, MAX_MAGNITUDE, &request->dt));
    if (option_given(options, OPT_SWEEPS) && same_word(option_text(options, OPT_SWEEPS), "order"))
        request->method.sweeps = request->method.scheme->order;
    else
        TRY(option_integer(options, OPT_SWEEPS, 1, MAX_DESIGN_SWEEPS, &request->method.sweeps));
    if (option_given(options, OPT_SWEEPS))
        TRY(option_number(options, OPT_MARGIN, 0, MAX_MARGIN, &request->margin));
    TRY(option_flag(options, OPT_DIAGONAL, &request->diagonal));
    TRY(read_rates(options, &(struct methods){1, {request->method}}, ALLOW_RANGE, &request->rates));
    if (design_check_size(request))
        return option_blame(options, system_option(options));
    if (rates_list(&request->rates, PARAM_DT))
        return REFUSE(options, OPT_POINTS,
                      "a design is for one time step; remove the list's column dt, and give --dt");
    TRY(rates_choose_representatives(&request->rates));
    named->name = option_given(options, OPT_NAME) ? option_text(options, OPT_NAME) : "designed";
    named->command = options_command(options);
    if (check_section_name(named->name, true))
        return option_blame(options, OPT_NAME);
    if (scheme_name_is_taken(named->name))
        return REFUSE(options, OPT_NAME, "'%s' is the name of a preset or a sweep; choose another",
                      named->name);
    options->cases = 2; /* the design, and LU */
    return options_finish(options, IMAGE_FORMATS | 1U << FORMAT_INI);
}

static stabmap_status run_design(Pool *pool, const void *from, struct product *product)
{
    const struct named_request *named = from;
    const struct design_request *request = &named->request;
    struct design *design = POOL_NEW(pool, struct design, 1);
    struct verification *verification = POOL_NEW(pool, struct verification, 1);
    TRY(design_find(request, design));
    g_strlcpy(design->scheme.name, named->name, sizeof design->scheme.name);
    design->scheme.description = NULL;
    product->withheld = !design->found;
    if (!design->found) {
        report_no_design(&product->report, request, design);
        return STABMAP_OK;
    }
    TRY(verify_design(request, design, verification));
    report_design(&product->report, request, design, verification);
    report_scheme(&product->report, &design->scheme, pool_text(pool, "%spdf", named->command),
                  &product->files);
    if (product->figure && !request->method.model->has_scalar_factor) {
        GArray *curves[2] = {curves_new(pool), curves_new(pool)};
        TRY(design_curves(request, design, verification, curves));
        figure_design_curves(product->figure, request, design, curves);
    } else if (product->figure)
        figure_design(product->figure, request, design, design_layers(pool, request, design, verification));
    return STABMAP_OK;
}

const struct handler design_handler = {
    .size = sizeof(struct named_request), .read = read_design, .run = run_design};
