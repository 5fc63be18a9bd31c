/* The command `transport`. */
#include "front/command/handler.h"

enum {
    BOTH_FIELDS = 2
};

static stabmap_status read_map(struct options *options, struct transport_request *request)
{
    struct axis *x = &request->window.x, *y = &request->window.y;
    int outcomes = false;
    double top = 4;
    TRY(read_axis(options, OPT_X_SCALE, x->lo, x->hi, x));
    TRY(read_axis(options, OPT_Y_SCALE, y->lo, y->hi, y));
    TRY(read_grid(options, 160, &request->window));
    TRY(option_word(options, OPT_SHOW, &outcomes));
    TRY(option_number(options, OPT_BAND, 0, 1, &request->band));
    TRY(read_contours(options, &request->contours));
    request->outlined = option_text(options, OPT_BOUNDARY);
    if (!outcomes)
        TRY(option_number(options, OPT_COLOUR_MAX, 1.1, MAX_MAGNITUDE, &top));
    request->classifier =
        (struct classifier){.classification = outcomes ? CLASSIFY_OUTCOME : CLASSIFY_RAMP,
                            .bar = {.lo = 1 / top, .hi = top, .scale = SCALE_LOG, .threshold = 0}};
    return options_finish(options, IMAGE_FORMATS | DATA_FORMATS);
}

static stabmap_status read_transport(struct options *options, void *to)
{
    struct transport_request *request = to;
    struct numbers theta = {.is_range = false, .count = 1, .at = {0.5}},
                   courant = {.is_range = true, .count = 2, .at = {0, 3}},
                   lambda_dt = {.is_range = true, .count = 2, .at = {-1, 3}};
    int field = BOTH_FIELDS;
    TRY(option_numbers(options, OPT_THETA, ALLOW_LIST, 0, 1, &theta));
    TRY(option_numbers(options, OPT_COURANT, ALLOW_RANGE, -1e6, 1e6, &courant));
    TRY(option_numbers(options, OPT_LAMBDA_DT, ALLOW_RANGE, -700, 700, &lambda_dt));
    TRY(option_word(options, OPT_FIELD, &field));
    *request = (struct transport_request){.count = theta.count * (field == BOTH_FIELDS ? 2 : 1),
                                          .thetas = theta.count,
                                          .courant_varies = courant.is_range,
                                          .lambda_varies = lambda_dt.is_range,
                                          .window = {.x = {.lo = courant.at[0], .hi = courant.at[1]},
                                                     .y = {.lo = lambda_dt.at[0], .hi = lambda_dt.at[1]}},
                                          .band = DEFAULT_BAND,
                                          .drawn = wants_image(options)};
    if (request->count > MAX_CASES)
        return REFUSE(options, OPT_THETA, "the list makes %d cases; shorten it to make at most %d",
                      request->count, MAX_CASES);
    options->cases = request->count;
    for (int i = 0; i < request->count; i++)
        request->cases[i] = (struct transport){.theta = theta.at[i % theta.count],
                                               .courant = courant.at[0],
                                               .lambda_dt = lambda_dt.at[0],
                                               .of_u = field == BOTH_FIELDS ? i >= theta.count : field};
    if (courant.is_range && lambda_dt.is_range)
        return read_map(options, request);
    if (!courant.is_range && !lambda_dt.is_range && options->formats)
        return REFUSE(options, OPT_COURANT, "a single point makes no file; write this or lambda-dt as LO:HI");
    return options_finish(options, IMAGE_FORMATS | CSV_FORMAT);
}

static stabmap_status run_transport(Pool *pool, const void *from, struct product *product)
{
    const struct transport_request *request = from;
    if (request->courant_varies && request->lambda_varies) {
        const struct field *field = transport_field(pool, request, &product->files);
        const struct layers *layers = transport_map(pool, request, &field->sink);
        field_write_curves(field, layers);
        report_transport_map(&product->report, request, layers);
        if (product->figure)
            figure_transport_map(product->figure, request, layers);
        return STABMAP_OK;
    }
    const struct transport_line *lines = transport_lines(pool, request);
    report_transport_lines(&product->report, request, lines, &product->files);
    if (product->figure)
        figure_transport_lines(product->figure, request, lines);
    return STABMAP_OK;
}

const struct handler transport_handler = {
    .size = sizeof(struct transport_request), .read = read_transport, .run = run_transport};
