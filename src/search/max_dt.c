#include "search/max_dt.h"

#include "base/progress.h"
#include "base/threads.h"
#include "search/dt_search.h"
#include "search/multistart.h"
#include "search/worst_case.h"

enum {
    FINE_DENSITY = 16, /* steps for each doubling of dt */
    COARSE_DENSITY = 4,
    MAX_FINE_VERTICES = 10000,
    FIRST_BLOCK = 8, /* vertices between updates of the limit; blocks double, as the limit moves less */
    LAST_BLOCK = 1024,
    MAX_DESCENTS = 100,
    MAX_EXCHANGES = 40,
    MAX_EXTENSION = 3 /* of the random starts, while they keep lowering the limit */
};

/* A descent, or the exchange of limiting points, ends once it gains less than this share of the limit. */
#define MIN_GAIN 1e-9

/* The random starts stay this share below the limit, so that they do not all converge on the known one. */
#define CLEARANCE 1e-5

/* limit_is_set_by_margin looks at this share of the limit. An error of order up to 40 still has the second
 * share of its size there. */
#define SOMEWHAT_SMALLER 0.9
#define STILL_GROWING 0.01

struct search {
    struct domain domain;
    struct limit limit;
};

static bool is_open(const struct search *search)
{
    return search->limit.dt > search->domain.dt_lo && !interrupted(&search->domain.criterion->method);
}

/* The part of the domain that is at most this share of the limit. */
static struct domain below_limit(const struct search *search, double share)
{
    struct domain domain = search->domain;
    domain.dt_hi = fmax(domain.dt_lo, fmin(domain.dt_hi, share * search->limit.dt));
    return domain;
}

static struct crossing search_along_dt(const struct search *search, const struct point *point, int density)
{
    const struct domain domain = below_limit(search, 1);
    return first_crossing(domain.criterion, point, density, domain.dt_lo, domain.dt_hi);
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
    const int density = count > MAX_FINE_VERTICES ? COARSE_DENSITY : FINE_DENSITY;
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
            crossings[i] = search_along_dt(search, &vertices[i].point, density);
        }
        for (int i = 0; i < size; i++) {
            record(&search->limit, vertices[i], &crossings[i]);
            record_extent(&search->limit, &crossings[i]);
        }
        progress_pulse();
    }
}

/* If the candidate fails, its own first failure becomes the limit. Returns whether that lowered the limit. */
static bool adopt(struct search *search, const struct candidate *candidate)
{
    const struct criterion *criterion = search->domain.criterion;
    const double before = search->limit.dt, dt = candidate->point.of[PARAM_DT];
    if (!(candidate->violation > 0))
        return false;
    const bool fails = criterion_fails(criterion, &candidate->point);
    /* Where rounding hides failures, one search along dt for each halving of the step is enough. */
    if (!fails && dt > 2 * search->limit.doubtful_from)
        return false;
    struct crossing crossing = search_along_dt(search, &candidate->point, FINE_DENSITY);
    if (!fails)
        crossing.doubtful_from = fmin(crossing.doubtful_from, dt);
    else if (!(crossing.dt <= dt)) /* an island of failure between two of the steps tried */
        crossing.dt = crossing_below(criterion, &candidate->point, search->domain.dt_lo);
    record(&search->limit, *candidate, &crossing);
    return search->limit.dt < before * (1 - MIN_GAIN);
}

/* A local search from the candidate, among the steps up to that share of the limit. */
static bool retry_below(struct search *search, struct candidate candidate, double share)
{
    const struct domain domain = below_limit(search, share);
    if (candidate.point.of[PARAM_DT] > domain.dt_hi)
        move_to_step(domain.rates, domain.dt_hi, &candidate.point);
    local_search(&domain, 0.5, 0, &candidate);
    return adopt(search, &candidate);
}

/* Follows the limiting failure through the box to the least step at which it occurs. */
static void descend(struct search *search)
{
    static const double shares[] = {0.5, 0.85, 0.97, 0.995, 1};
    bool lowered = isfinite(search->limit.dt);
    for (int round = 0; round < MAX_DESCENTS && lowered && is_open(search); round++) {
        const struct candidate limiting = {0, search->limit.row, search->limit.at};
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
                         ? adopt(search, &found[i])
                         : retry_below(search, found[i], 1 - CLEARANCE))
                descend(search);
        }
        if (search->limit.dt < 0.99 * before)
            last = (int)fmin(block + 1 + blocks, MAX_EXTENSION * blocks);
        progress_pulse();
    }
}

/* Where other rates, of any row, are worse at the limit than the limiting ones, they take their place. */
static stabmap_status exchange(struct search *search)
{
    bool lowered = isfinite(search->limit.dt);
    for (int round = 0; round < MAX_EXCHANGES && lowered && is_open(search); round++) {
        struct maxima maxima;
        TRY(local_maxima(search->domain.criterion, search->domain.rates, search->limit.dt, EVERY_ROW,
                         &maxima));
        lowered = false;
        for (int i = 0; i < maxima.count; i++)
            lowered |= adopt(search, &maxima.at[i]);
        if (lowered)
            descend(search);
    }
    return STABMAP_OK;
}

stabmap_status max_dt_within(const struct domain *domain, struct limit *limit)
{
    struct rates rates = *domain->rates;
    struct search search = {
        {domain->criterion, &rates, domain->dt_lo, domain->dt_hi},
        {.dt = INFINITY, .searched_to = MAX_MAGNITUDE, .doubtful_from = INFINITY, .highest = {-INFINITY}}};
    const int blocks = multistart_blocks(domain);
    search_vertices(&search);
    if (blocks > 0) {
        TRY(rates_choose_representatives(&rates));
        descend(&search);
        search_interior(&search, blocks);
        TRY(exchange(&search));
    }
    *limit = search.limit;
    if (isfinite(limit->dt) && (!limit->cut_short || limit->dt <= limit->searched_to)) {
        limit->searched_to = fmax(limit->searched_to, limit->dt);
        limit->cut_short = false;
    }
    if (limit->doubtful_from > SOMEWHAT_SMALLER * limit->dt)
        limit->doubtful_from = INFINITY;
    return check_interrupt(&domain->criterion->method);
}

stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, struct limit *limit)
{
    return max_dt_within(&(struct domain){criterion, rates, 0, MAX_MAGNITUDE}, limit);
}

bool limit_is_set_by_margin(const struct criterion *criterion, const struct limit *limit)
{
    if (!bounds_growth(criterion) || !(limit->dt > 0 && isfinite(limit->dt)))
        return false;
    struct point point = limit->at;
    point.of[PARAM_DT] *= SOMEWHAT_SMALLER;
    const struct cells cells = cells_around(&point, 1);
    double violation = 0;
    criterion_violation(criterion, &cells, &violation);
    return criterion_value(criterion, violation) - 1 >
           STILL_GROWING * (criterion->margin + CRITERION_ROUNDING);
}
