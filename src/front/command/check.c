/* The command `check`: the analytic path against the observed one, cell by cell. */
#include "front/command/handler.h"

static stabmap_status read_check(struct options *options, void *to)
{
    struct map_request *request = to;
    const int amplification =
        find_name(show_specs[SHOW_AMPLIFICATION].name, option_choices(COMMAND_CHECK, OPT_SHOW));
    struct methods methods;
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    int show = option_given(options, OPT_SWEEPS) || first_rival(&methods) ? amplification : 0;
    TRY(option_word(options, OPT_SHOW, &show));
    TRY(read_cases(options, show == amplification, &methods, &request->marks, &request->cases));
    request->show = request->cases.of_steps ? SHOW_AMPLIFICATION : SHOW_COMPARE;
    request->band = cases_use_squaring(&request->cases) ? BAND_WITH_SQUARING : DEFAULT_BAND;
    if (!request->cases.of_steps)
        TRY(option_number(options, OPT_BAND, 0, MAX_MAGNITUDE, &request->band));
    return options_finish(options, 0);
}

static stabmap_status run_check(Pool *pool, const void *request, struct product *product)
{
    const struct layers *layers = check_run(pool, request);
    for (int i = 0; i < layers->count; i++)
        product->disagrees |= !tally_passes(&layers->at[i].counts.tally);
    report_check(&product->report, request, layers);
    return STABMAP_OK;
}

const struct handler check_handler = {
    .size = sizeof(struct map_request), .read = read_check, .run = run_check};
