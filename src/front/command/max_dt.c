/* The command `max-dt`. */
#include "front/command/handler.h"

#include <string.h>

static stabmap_status read_criteria(struct options *options, struct methods *methods,
                                    struct max_dt_request *request)
{
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    double target = 1, margin = DEFAULT_MARGIN;
    TRY(option_sweeps(options, 1, &sweeps));
    for (int k = 0; option_given(options, OPT_SWEEPS) && k < sweeps.count; k++)
        if (sweeps.at[k] == STABMAP_FIXED_POINT)
            return REFUSE(
                options, OPT_SWEEPS,
                "reaching the limit is the criterion rho < 1; leave this option out, or give counts");
    const bool of_steps = option_given(options, OPT_SWEEPS) || first_rival(methods);
    if (option_given(options, OPT_TARGET_RHO))
        TRY(require_iteration(options, OPT_TARGET_RHO, methods));
    TRY(require_sweeps_beside_rivals(options, methods));
    TRY(of_steps ? option_number(options, OPT_MARGIN, 0, MAX_MARGIN, &margin)
                 : option_number(options, OPT_TARGET_RHO, 1e-9, 1, &target));
    TRY(spread_sweeps(options, &sweeps, methods));
    request->counts_differ = sweeps.count > 1;
    request->count = options->cases = methods->count;
    for (int i = 0; i < request->count; i++)
        request->criteria[i] =
            of_steps ? criterion_of_growth(methods->at[i], margin) : criterion_of_rho(methods->at[i], target);
    return STABMAP_OK;
}

static stabmap_status read_against(struct options *options, struct max_dt_request *request)
{
    const struct naming *naming = &options->model->naming;
    const char *text = option_text(options, OPT_AGAINST);
    request->against = text ? NULL : main_label(naming);
    if (!text || strcmp(text, "state") == 0)
        return STABMAP_OK;
    g_autoptr(GString) choices = g_string_new("state");
    for (int k = 0; k < naming->label_count; k++) {
        const struct state_label *label = &naming->labels[k];
        if (label->numbers)
            append_phrase(choices, "%s", plain_word(label->name).text);
        if (label->numbers && strcmp(label->name, text) == 0)
            request->against = label;
    }
    if (!request->against)
        return REFUSE(options, OPT_AGAINST,
                      "the states have no label '%.40s' that is a number; choose from %s", text,
                      choices->str);
    return STABMAP_OK;
}

static stabmap_status read_max_dt(struct options *options, void *to)
{
    struct max_dt_request *request = to;
    struct methods methods;
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    TRY(read_criteria(options, &methods, request));
    if (options->system)
        TRY(option_flag(options, OPT_PAIRING, &request->with_pairing));
    TRY(read_rates(options, &methods, ALLOW_RANGE, &request->rates));
    TRY(rates_choose_representatives(&request->rates));
    request->with_curves = options->formats;
    if (options->formats & IMAGE_FORMATS && request->rates.states && !rates_vary(&request->rates, PARAM_DX))
        TRY(read_against(options, request));
    return options_finish(options, IMAGE_FORMATS | CSV_FORMAT);
}

static stabmap_status run_max_dt(Pool *pool, const void *request, struct product *product)
{
    struct max_dt_result *result = POOL_NEW(pool, struct max_dt_result, 1);
    TRY(max_dt_run(pool, request, result));
    report_max_dt(&product->report, request, result, &product->files);
    if (product->figure)
        figure_max_dt(product->figure, request, result);
    return STABMAP_OK;
}

const struct handler max_dt_handler = {
    .size = sizeof(struct max_dt_request), .read = read_max_dt, .run = run_max_dt};
