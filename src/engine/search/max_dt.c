#include "engine/search/max_dt.h"

#include "base/progress.h"
#include "base/threads.h"
#include "engine/search/dt_search.h"
#include "engine/search/extent.h"
#include "engine/search/multistart.h"
#include "engine/search/worst_case.h"

enum {
    COARSE_DENSITY = 4, /* steps for each doubling of dt, past this many vertices: */
    MAX_FINE_VERTICES = 10000,
    FIRST_BLOCK = 8, /* vertices between updates of the limit; blocks double, as the limit moves less */
    LAST_BLOCK = 1024,
    MAX_DESCENTS = 100,
    MAX_EXCHANGES = 40,
    MAX_EXTENSION = 3 /* of the random starts, while they keep lowering the limit */
};

/* A descent, or the exchange of limiting points, ends once it gains less than this many times the precision.
 */
#define MIN_GAIN 10

/* If one step takes more microseconds than this for all the rows of a system, then all are tried together at
 * each step, so that none is followed far past the limit. */
#define EXPENSIVE_ROWS 100

/* The microseconds that each doubling of dt may then take. It has at least two steps. */
#define SPENT_ON_A_DOUBLING 2e4

/* Then only rates that are known to fail get a search along dt of their own, at this pace. */
#define EXPENSIVE_PACE                                                                                       \
    ((struct pace){                                                                                          \
        .density = 4, .look_back_density = 8, .width = 2, .lookahead = 4, .precision = 1e-7, .reach = 4})

/* The worst wave is found to a thousandth of the margin, so a smaller gain is no news. */
#define MIN_EXPENSIVE_GAIN 1e-4

/* The random starts stay this share below the limit, so that they do not all converge on the known one. */
#define CLEARANCE 1e-5

struct search {
    struct domain domain;
    struct limit limit;
    struct pace pace;
    double held; /* the last step of a climb */
};

static bool is_open(const struct search *search)
{
    return search->limit.dt > search->domain.dt_lo && !call_must_end(search->domain.criterion->method.call);
}

/* The part of the domain that is at most this share of the limit. */
static struct domain below_limit(const struct search *search, double share)
{
    struct domain domain = search->domain;
    domain.dt_hi = fmax(domain.dt_lo, fmin(domain.dt_hi, share * search->limit.dt));
    return domain;
}

static struct crossing search_along_dt(const struct search *search, const struct point *point,
                                       struct pace pace)
{
    const struct domain domain = below_limit(search, 1);
    return first_crossing(domain.criterion, point, pace, domain.dt_lo,
                          pace.reach > 0 ? fmin(domain.dt_hi, point->of[PARAM_DT]) : domain.dt_hi);
}

static void note_nearest_miss(struct limit *limit, const struct candidate *candidate)
{
    if (candidate->violation > limit->highest.violation)
        limit->highest = *candidate;
}

static void record(struct limit *limit, struct candidate candidate, const struct crossing *crossing)
{
    if (crossing->dt < limit->dt) {
        limit->at = candidate.point;
        limit->dt = limit->at.of[PARAM_DT] = crossing->dt;
        limit->row = candidate.row;
    }
    limit->doubtful_from = fmin(limit->doubtful_from, crossing->doubtful_from);
    candidate.violation = crossing->highest;
    candidate.point.of[PARAM_DT] = crossing->highest_dt;
    note_nearest_miss(limit, &candidate);
}

/* A search that was cut short says more than one that reached the stiff limit. */
static void record_extent(struct limit *limit, const struct crossing *crossing)
{
    if (crossing->cut_short == limit->cut_short ? crossing->searched_to < limit->searched_to
                                                : crossing->cut_short) {
        limit->searched_to = crossing->searched_to;
        limit->cut_short = crossing->cut_short;
    }
}

/* Searches along dt at each vertex of the box, for each row. A pole is first met at one of those. */
static void search_vertices(struct search *search)
{
    const struct rates *rates = search->domain.rates;
    struct grid grid;
    grid_of_vertices(&grid, rates);
    const int64_t count = rates_rows(rates) * grid.size;
    struct pace pace = search->pace;
    pace.density = count > MAX_FINE_VERTICES ? COARSE_DENSITY : pace.density;
    int block = FIRST_BLOCK;
    for (int64_t first = 0; first < count && is_open(search);
         first += block, block = block < LAST_BLOCK ? 2 * block : block) {
        const int size = count - first < block ? (int)(count - first) : block;
        struct crossing crossings[LAST_BLOCK];
        struct candidate vertices[LAST_BLOCK];
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (size > 1)
        for (int i = 0; i < size; i++) {
            vertices[i].row = (first + i) / grid.size;
            vertices[i].point = grid_point(&grid, vertices[i].row, (int)((first + i) % grid.size));
            crossings[i] = search_along_dt(search, &vertices[i].point, pace);
        }
        for (int i = 0; i < size; i++) {
            record(&search->limit, vertices[i], &crossings[i]);
            record_extent(&search->limit, &crossings[i]);
        }
        progress_pulse();
    }
}

/* If the candidate fails, its own first failure becomes the limit. Returns whether that lowered the limit. */
static bool adopt(struct search *search, struct candidate candidate)
{
    const struct criterion *criterion = search->domain.criterion;
    const double before = search->limit.dt, dt = candidate.point.of[PARAM_DT];
    if (!(candidate.violation > 0))
        return false;
    criterion_locate(criterion, &candidate.point);
    const bool fails = criterion_fails(criterion, &candidate.point);
    /* Where rounding hides failures, one search along dt for each halving of the step is enough. */
    if (!fails && dt > 2 * search->limit.doubtful_from)
        return false;
    struct crossing crossing = search_along_dt(search, &candidate.point, search->pace);
    if (!fails)
        crossing.doubtful_from = fmin(crossing.doubtful_from, dt);
    else if (!(crossing.dt <= dt)) /* an island of failure between two of the steps tried */
        crossing.dt = crossing_below(criterion, &candidate.point, search->pace, search->domain.dt_lo);
    record(&search->limit, candidate, &crossing);
    return search->limit.dt <
           before * (1 - (search->pace.reach > 0 ? MIN_EXPENSIVE_GAIN : MIN_GAIN * search->pace.precision));
}

/* A local search from the candidate, among the steps up to that share of the limit. */
static bool retry_below(struct search *search, struct candidate candidate, double share)
{
    const struct domain domain = below_limit(search, share);
    if (candidate.point.of[PARAM_DT] > domain.dt_hi)
        move_to_step(domain.rates, domain.dt_hi, &candidate.point);
    local_search(&domain, 0.5, 0, &candidate);
    return adopt(search, candidate);
}

/* Follows the limiting failure through the box to the least step at which it occurs. */
static void descend(struct search *search)
{
    static const double shares[] = {0.5, 0.85, 0.97, 0.995, 1};
    bool lowered = isfinite(search->limit.dt) && rates_ranges(search->domain.rates) > 0;
    for (int round = 0; round < MAX_DESCENTS && lowered && is_open(search); round++) {
        const struct candidate limiting = {
            .violation = 0, .row = search->limit.row, .point = search->limit.at};
        lowered = false;
        for (int k = 0; k < COUNT(shares) && !lowered; k++)
            lowered = retry_below(search, limiting, shares[k]);
    }
}

/* Looks for failures below the limit from random starts, until `blocks` blocks in a row find none. */
static void search_interior(struct search *search, int blocks)
{
    for (int block = 0, last = blocks; block < last && is_open(search); block++) {
        const struct domain domain = below_limit(search, 1 - CLEARANCE);
        const double before = search->limit.dt;
        struct candidate found[STARTS_IN_A_BLOCK];
        multistart_block(&domain, block, 0, found);
        for (int i = 0; i < STARTS_IN_A_BLOCK && is_open(search); i++) {
            if (!(found[i].violation > 0))
                note_nearest_miss(&search->limit, &found[i]);
            else if (found[i].point.of[PARAM_DT] < search->limit.dt
                         ? adopt(search, found[i])
                         : retry_below(search, found[i], 1 - CLEARANCE))
                descend(search);
        }
        if (search->limit.dt < 0.99 * before)
            last = (int)fmin(block + 1 + blocks, MAX_EXTENSION * blocks);
        progress_pulse();
    }
}

/* Tries all the rates at one step, and adopts those that fail. Says whether that lowered the limit. */
static stabmap_status try_step(struct search *search, double dt, bool *lowered)
{
    struct maxima maxima;
    TRY(local_maxima(search->domain.criterion, search->domain.rates, dt, EVERY_ROW, &maxima));
    *lowered = false;
    for (int i = 0; i < maxima.count; i++) {
        if (!(maxima.at[i].violation > 0))
            note_nearest_miss(&search->limit, &maxima.at[i]);
        else if (!*lowered || search->pace.reach == 0) /* a expensive one can wait for the next exchange */
            *lowered |= adopt(search, maxima.at[i]);
    }
    if (maxima.overflowed && search->pace.reach > 0)
        record_extent(&search->limit, &(struct crossing){.searched_to = search->held, .cut_short = true});
    if (*lowered)
        descend(search);
    progress_pulse();
    return STABMAP_OK;
}

/* Where other rates, of any row, are worse at the limit than the limiting ones, they take their place. */
static stabmap_status exchange(struct search *search)
{
    bool lowered = isfinite(search->limit.dt);
    for (int round = 0; round < MAX_EXCHANGES && lowered && is_open(search); round++)
        TRY(try_step(search, search->limit.dt, &lowered));
    return STABMAP_OK;
}

static int affordable_density(const struct domain *domain)
{
    const double cost =
        domain_cost(domain) * (double)rates_rows(domain->rates) * pow(100, rates_ranges(domain->rates));
    return (int)fmax(2, fmin(SPENT_ON_A_DOUBLING / cost, FINE_PACE.density));
}

/* Tries all the rates at each of a rising sequence of steps, until some fail. */
static stabmap_status climb(struct search *search)
{
    const struct domain *domain = &search->domain;
    struct extent extent = extent_of(domain);
    const double pole = extent.pole.point.of[PARAM_DT], last = fmin(extent.last, domain->dt_hi),
                 ratio = exp2(1.0 / affordable_density(domain));
    bool lowered = false;
    record_extent(&search->limit,
                  &(struct crossing){.searched_to = extent.last, .cut_short = extent.cut_short});
    double dt = fmin(fmax(fmin(extent.first, pole / 16), domain->dt_lo), last);
    while (isfinite(extent.first) && isinf(search->limit.dt) && search->held < last && is_open(search)) {
        if (dt >= pole && pole > fmax(search->held, domain->dt_lo)) {
            const struct crossing crossing = search_along_dt(search, &extent.pole.point, search->pace);
            record(&search->limit, extent.pole, &crossing);
        }
        if (isinf(search->limit.dt))
            TRY(try_step(search, dt, &lowered));
        search->held = dt;
        const double far = dt * pow(ratio, SPARSE);
        dt = fmin(far <= extent.mild_to || dt >= extent.stiff_from ? far : dt * ratio, last);
    }
    return STABMAP_OK;
}

/* Failure is not monotone in dt, so the steps just below the limit are tried more densely than on the climb.
 */
static stabmap_status look_back(struct search *search)
{
    const int density = 1 + affordable_density(&search->domain);
    for (int k = 1, found = 0; k <= density && found < MAX_EXCHANGES && isfinite(search->limit.dt); k++) {
        const double dt = search->limit.dt * exp2((0.5 - k) / density);
        bool lowered = false;
        if (dt > search->domain.dt_lo && is_open(search))
            TRY(try_step(search, dt, &lowered));
        if (lowered) {
            TRY(exchange(search));
            found++;
            k = 0;
        }
    }
    return STABMAP_OK;
}

/* Gives the limiting point its state and its wavenumber, which are those that fail just past the limit. */
static void name_limit(const struct criterion *criterion, struct limit *limit)
{
    if (!is_limited(limit))
        return;
    limit->at.of[PARAM_DT] = limit->dt * (1 + 1e-6);
    criterion_locate(criterion, &limit->at);
    limit->at.of[PARAM_DT] = limit->dt;
    criterion_locate(criterion, &limit->at);
}

stabmap_status max_dt_within(const struct domain *domain, struct limit *limit)
{
    struct rates rates = *domain->rates;
    struct criterion criterion = *domain->criterion;
    criterion.may_estimate = criterion.method.model->is_expensive;
    const bool expensive =
        criterion.may_estimate && domain_cost(domain) * (double)rates_rows(&rates) > EXPENSIVE_ROWS;
    struct search search = {
        .domain = {.criterion = &criterion, .rates = &rates, .dt_lo = domain->dt_lo, .dt_hi = domain->dt_hi},
        .limit = {.dt = INFINITY,
                  .searched_to = MAX_MAGNITUDE,
                  .doubtful_from = INFINITY,
                  .highest = {.violation = -INFINITY}},
        .pace = expensive ? EXPENSIVE_PACE : FINE_PACE};
    if (expensive)
        TRY(climb(&search));
    else
        search_vertices(&search);
    if (rates_ranges(&rates) > 0) {
        TRY(rates_choose_representatives(&rates));
        descend(&search);
        search_interior(&search, multistart_blocks(domain));
    }
    if (expensive || rates_ranges(&rates) > 0)
        TRY(exchange(&search));
    if (expensive)
        TRY(look_back(&search));
    name_limit(&criterion, &search.limit);
    *limit = search.limit;
    if (isfinite(limit->dt) && (!limit->cut_short || limit->dt <= limit->searched_to)) {
        limit->searched_to = fmax(limit->searched_to, limit->dt);
        limit->cut_short = false;
    }
    if (limit->doubtful_from > SOMEWHAT_SMALLER * limit->dt)
        limit->doubtful_from = INFINITY;
    return call_status(domain->criterion->method.call);
}

stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, struct limit *limit)
{
    return max_dt_within(
        &(struct domain){.criterion = criterion, .rates = rates, .dt_lo = 0, .dt_hi = MAX_MAGNITUDE}, limit);
}
