/* The command `point`. */
#include "front/command/handler.h"

#include <unistd.h>

#include "base/progress.h"

struct point_command {
    struct listing listing; /* but for its method and time step */
    struct methods methods;
    struct integers sweeps[MAX_CASES]; /* for each method */
    struct numbers steps;
};

static stabmap_status read_point_command(struct options *options, void *to)
{
    struct point_command *command = to;
    struct listing *listing = &command->listing;
    struct point_request *request = &listing->request;
    int printed = false, show = 0;
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    command->steps = (struct numbers){.count = 1, .at = {1}};
    TRY(read_methods(options, &command->methods));
    TRY(read_model(options, &command->methods));
    TRY(option_sweeps(options, 0, &sweeps));
    TRY(option_word(options, OPT_FORMULAS, &printed));
    TRY(option_word(options, OPT_SHOW, &show)); /* everything is reported, whichever it is */
    TRY(read_rates(options, &command->methods, 0, &request->rates));
    if (!rates_list(&request->rates, PARAM_DT))
        TRY(read_parameter(options, PARAM_DT, ALLOW_LIST, &command->steps));
    struct point lo, hi;
    rates_bounds(&request->rates, &lo, &hi);
    for (struct method *method = command->methods.at; method < command->methods.at + command->methods.count;
         method++) {
        struct integers *own = &command->sweeps[method - command->methods.at];
        TRY(sweeps_for(options, &command->methods, (int)(method - command->methods.at), &sweeps, own));
        /* Every row of a table has the same columns. */
        for (; request->rates.tables + options->formats > 0 && own->count < sweeps.count; own->count++)
            own->at[own->count] = STABMAP_FIXED_POINT;
        method->printed = printed;
        TRY(check_method(options, method, lo.of[PARAM_A] != 0 || hi.of[PARAM_A] != 0,
                         is_complex_point(&lo) || is_complex_point(&hi)));
    }
    memcpy(listing->asked, sweeps.at, sizeof listing->asked);
    for (int p = 0; p < PARAMETERS; p++)
        listing->given[p] =
            rates_list(&request->rates, p) || option_given(options, option_of(p)) || lo.of[p] != 0;
    listing->json = request->rates.tables && options->wants_json;
    listing->table = request->rates.tables && !options->wants_json && !options->formats;
    request->brief = request->rates.tables && !listing->json && !listing->table;
    listing->shows_progress =
        !(listing->json || listing->table) || !isatty(STDOUT_FILENO); /* or the two would mix */
    listing->readings = options->readings;
    listing->named = command->methods.count > 1;
    return options_finish(options, CSV_FORMAT);
}

static stabmap_status run_point(Pool *pool, const void *from, struct product *product)
{
    const struct point_command *command = from;
    struct listing listing = command->listing;
    struct point_request *request = &listing.request;
    struct point_results *results = POOL_NEW(pool, struct point_results, 1);
    const int cases = command->methods.count * command->steps.count;
    listing.files = &product->files;
    for (int k = 0; k < cases; k++) {
        request->method = command->methods.at[k / command->steps.count];
        request->steps = command->sweeps[k / command->steps.count].count;
        memcpy(request->sweeps, command->sweeps[k / command->steps.count].at, sizeof request->sweeps);
        request->rates.lo.of[PARAM_DT] = command->steps.at[k % command->steps.count];
        listing.continued = k > 0;
        if (!request->rates.tables) {
            request->reports_stages = true;
            progress_start((int64_t)POINT_STAGES * (1 + request->steps));
            point_gather(request, 0, results);
            request->reports_stages = false;
            report_point(&product->report, request, results, point_coefficients(request, results->point));
        }
        const struct point_sink sink = listing_sink(&listing);
        if (request->rates.tables || product->files.formats)
            point_tabulate(request, &sink);
    }
    listing_finish(&listing, &product->report);
    return STABMAP_OK;
}

const struct handler point_handler = {
    .size = sizeof(struct point_command), .read = read_point_command, .run = run_point};
