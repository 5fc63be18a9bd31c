/* The command `point`. */
#include "command/handler.h"

#include "cli/terminal.h"

struct point_request {
    struct listing listing; /* but for its method and time step */
    struct methods methods;
    struct integers sweeps;
    struct numbers steps;
};

static stabmap_status read_point_request(struct options *options, void *to)
{
    struct point_request *request = to;
    struct listing *listing = &request->listing;
    struct enquiry *enquiry = &listing->enquiry;
    int printed = false, show = 0;
    request->sweeps = (struct integers){1, {STABMAP_FIXED_POINT}};
    request->steps = (struct numbers){.count = 1, .at = {1}};
    TRY(read_methods(options, &request->methods));
    TRY(read_ode(options, &enquiry->ode));
    TRY(option_sweeps(options, 0, &request->sweeps));
    TRY(option_word(options, OPT_FORMULAS, &printed));
    TRY(option_word(options, OPT_SHOW, &show)); /* everything is reported, whichever it is */
    TRY(read_rates(options, 0, &enquiry->rates));
    if (!rates_list(&enquiry->rates, PARAM_DT))
        TRY(option_numbers(options, OPT_DT, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, &request->steps));
    enquiry->steps = request->sweeps.count;
    enquiry->sweeps = request->sweeps.at;
    struct point lo, hi;
    rates_bounds(&enquiry->rates, &lo, &hi);
    for (struct method *method = request->methods.at; method < request->methods.at + request->methods.count;
         method++) {
        method->printed = printed;
        TRY(check_method(options, method, &enquiry->ode, lo.of[PARAM_A] != 0 || hi.of[PARAM_A] != 0,
                         is_complex_point(&lo) || is_complex_point(&hi)));
    }
    for (int p = 0; p < PARAMETERS; p++)
        listing->given[p] =
            rates_list(&enquiry->rates, p) || option_given(options, option_of(p)) || lo.of[p] != 0;
    listing->json = enquiry->rates.tables && options->wants_json;
    listing->table = enquiry->rates.tables && !options->wants_json && !options->formats;
    enquiry->brief = enquiry->rates.tables && !listing->json && !listing->table;
    listing->shows_progress = !(listing->json || listing->table) || !stdout_is_terminal();
    listing->readings = options->readings;
    listing->named = request->methods.count > 1;
    return options_finish(options, CSV_FORMAT);
}

static stabmap_status run_point(Pool *pool, const void *from, struct product *product)
{
    const struct point_request *request = from;
    struct listing listing = request->listing;
    struct enquiry *enquiry = &listing.enquiry;
    struct facts *facts = POOL_NEW(pool, struct facts, 1);
    const int cases = request->methods.count * request->steps.count;
    listing.files = &product->files;
    for (int k = 0; k < cases; k++) {
        enquiry->method = request->methods.at[k / request->steps.count];
        enquiry->rates.lo.of[PARAM_DT] = request->steps.at[k % request->steps.count];
        listing.continued = k > 0;
        if (!enquiry->rates.tables) {
            facts_gather(enquiry, 0, facts);
            report_point(&product->report, enquiry, facts, facts_coefficients(enquiry, facts->point));
        }
        const struct fact_sink sink = listing_sink(&listing);
        if (enquiry->rates.tables || product->files.formats)
            facts_tabulate(enquiry, &sink);
    }
    listing_finish(&listing, &product->report);
    return STABMAP_OK;
}

const struct handler point_handler = {sizeof(struct point_request), read_point_request, run_point};
