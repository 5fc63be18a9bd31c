/* The command `describe`. */
#include "front/command/handler.h"

#include "numerics/scheme/presets.h"
#include "numerics/scheme/runge_kutta.h"

static stabmap_status read_tables_name(struct options *options, struct describe_request *request)
{
    for (const struct method *method = request->methods; method < request->methods + request->count;
         method++) {
        if (check_sweeps_are_tableau(method->scheme, method->sweeps))
            return option_blame(options, options->file ? OPT_FORMATS : OPT_OUTPUT);
    }
    request->name = option_text(options, OPT_NAME);
    if (request->name && request->count > 1)
        return REFUSE(options, OPT_NAME, "one name cannot serve %d schemes; describe one, or leave it out",
                      request->count);
    if (request->name && check_section_name(request->name, true))
        return option_blame(options, OPT_NAME);
    if (request->name && scheme_name_is_taken(request->name))
        return REFUSE(options, OPT_NAME, "'%s' is the name of a preset or a sweep; choose another",
                      request->name);
    return STABMAP_OK;
}

static stabmap_status read_describe(struct options *options, void *to)
{
    struct describe_request *request = to;
    struct methods methods;
    struct integers sweeps = {1, {SWEEPS_BY_ORDER}};
    TRY(read_methods(options, &methods));
    TRY(option_sweeps(options, 1, &sweeps));
    TRY(spread_sweeps(options, &sweeps, &methods));
    TRY(option_number(options, OPT_MARGIN, 0, MAX_MARGIN, &request->margin));
    for (; request->count < methods.count; request->count++)
        request->methods[request->count] = methods.at[request->count];
    options->cases = request->count;
    if (wants_image(options) && request->count > MAX_CASES / PARTS)
        return REFUSE(options, OPT_SCHEME, "a card holds up to %d schemes; name fewer", MAX_CASES / PARTS);
    if (options->formats >> FORMAT_INI & 1)
        TRY(read_tables_name(options, request));
    return options_finish(options, IMAGE_FORMATS | CSV_FORMAT | 1U << FORMAT_TEX | 1U << FORMAT_INI);
}

static stabmap_status run_describe(Pool *pool, const void *from, struct product *product)
{
    const struct describe_request *request = from;
    struct description *all = POOL_NEW(pool, struct description, request->count);
    TRY(describe_run(request, all));
    report_describe(&product->report, request, all, &product->files);
    if (product->figure)
        figure_card(product->figure, request, all, describe_layers(pool, request, all));
    return STABMAP_OK;
}

const struct handler describe_handler = {
    .size = sizeof(struct describe_request), .read = read_describe, .run = run_describe};
