/* The command `pde`. */
#include "front/command/handler.h"

static stabmap_status read_mesh(struct options *options, struct pde_request *request, bool *ranges)
{
    struct numbers intervals = {0}, dt = {0};
    TRY(option_numbers(options, OPT_INTERVALS, ALLOW_RANGE, 2, MAX_INTERVALS, &intervals));
    TRY(option_numbers(options, OPT_DT, ALLOW_RANGE, MIN_DT, MAX_MAGNITUDE, &dt));
    TRY(option_required(options, OPT_INTERVALS));
    TRY(option_required(options, OPT_DT));
    if (intervals.is_range != dt.is_range)
        return REFUSE(options, dt.is_range ? OPT_INTERVALS : OPT_DT,
                      "a map needs ranges of both the intervals and the time step; write this as LO:HI too");
    request->pde.dt = dt.at[0];
    *ranges = dt.is_range;
    if (!*ranges)
        return option_integer(options, OPT_INTERVALS, 2, MAX_INTERVALS, &request->pde.intervals);
    request->window.x.scale = request->window.y.scale = SCALE_LOG;
    TRY(read_axis(options, OPT_X_SCALE, intervals.at[0], intervals.at[1], &request->window.x));
    TRY(read_axis(options, OPT_Y_SCALE, dt.at[0], dt.at[1], &request->window.y));
    return read_grid(options, 32, &request->window);
}

static stabmap_status read_advance(struct options *options, const struct methods *methods,
                                   struct pde_request *request)
{
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    TRY(option_number(options, OPT_T_END, MIN_DT, MAX_MAGNITUDE, &request->t_end));
    if (request->t_end > 0)
        TRY(option_sweeps(options, 1, &sweeps));
    if (sweeps.count > 1)
        return REFUSE(options, OPT_SWEEPS, "a list does not apply here; give one count");
    if (pde_steps(&request->pde, request->t_end) > MAX_STEPS)
        return REFUSE(options, OPT_T_END,
                      "it is %.3g steps away, and the limit is %d; shorten it, or raise --dt",
                      pde_steps(&request->pde, request->t_end), MAX_STEPS);
    for (int i = 0; i < request->count; i++) {
        struct integers own;
        TRY(sweeps_for(options, methods, i, &sweeps, &own));
        request->methods[i].sweeps = own.at[0];
    }
    return STABMAP_OK;
}

static stabmap_status read_pde(struct options *options, void *to)
{
    struct pde_request *request = to;
    struct methods methods;
    bool ranges = false;
    TRY(read_methods(options, &methods));
    *request = (struct pde_request){
        .pde = {.eps = 1, .r = -10}, .count = methods.count, .drawn = wants_image(options)};
    memcpy(request->methods, methods.at, sizeof methods.at);
    TRY(read_mesh(options, request, &ranges));
    TRY(read_front_coefficients(options, &request->pde));
    options->cases = methods.count;
    for (int i = 0; i < methods.count; i++)
        TRY(check_method(options, &methods.at[i], request->pde.a != 0, false));
    if (!ranges)
        TRY(read_advance(options, &methods, request));
    int show = request->t_end > 0 ? PDE_PROFILE : PDE_CHANGE;
    if (ranges)
        show = PDE_MAP;
    TRY(option_word(options, OPT_SHOW, &show));
    request->show = show;
    if (ranges != (show == PDE_MAP))
        return REFUSE(options, OPT_SHOW,
                      "a map, and only a map, takes ranges; write --intervals and --dt as %s",
                      ranges ? "numbers" : "LO:HI");
    if (show != PDE_PROFILE && first_rival(&methods))
        return REFUSE(
            options, request->t_end > 0 || ranges ? OPT_SHOW : OPT_T_END,
            "%s does not iterate, so it has no rho and no sweeps to watch; give --t-end, for its profile",
            first_rival(&methods)->scheme->name);
    if (show == PDE_PROFILE && request->t_end == 0)
        return REFUSE(options, OPT_SHOW, "a profile needs a time; add --t-end");
    const unsigned data[] = {[PDE_CHANGE] = CSV_FORMAT,
                             [PDE_PROFILE] = DATA_FORMATS,
                             [PDE_SPECTRUM] = 0,
                             [PDE_MAP] = DATA_FORMATS};
    return options_finish(options, IMAGE_FORMATS | data[show]);
}

static stabmap_status run_pde(Pool *pool, const void *from, struct product *product)
{
    const struct pde_request *request = from;
    const struct pde_run *runs = NULL;
    const struct layers *layers = NULL;
    if (request->show == PDE_MAP) {
        layers = pde_map(pool, request, &pde_field(pool, request, &product->files)->sink);
        report_pde_map(&product->report, request, layers);
    } else {
        runs = pde_runs(pool, request);
        report_pde(&product->report, request, runs, &product->files);
    }
    if (product->figure && request->show == PDE_SPECTRUM)
        layers = pde_regions(pool, request);
    if (product->figure)
        figure_pde(product->figure, request, runs, layers);
    return STABMAP_OK;
}

const struct handler pde_handler = {.size = sizeof(struct pde_request), .read = read_pde, .run = run_pde};
