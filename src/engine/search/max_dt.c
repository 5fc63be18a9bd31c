/* The exchange method for semi-infinite problems (Hettich and Kortanek, SIAM Review 35, 1993). The limit is
 * the first failure of the active point. Each stage below looks for a point that fails below the limit, which
 * then becomes the active one. Where they look never depends on what a point costs. */
#include "engine/search/max_dt.h"

#include "base/progress.h"
#include "base/threads.h"
#include "engine/search/dt_search.h"
#include "engine/search/multistart.h"
#include "engine/search/worst_case.h"

enum {
    FIRST_BLOCK = 8, /* vertices between updates of the limit; blocks double, as the limit moves less */
    LAST_BLOCK = 1024,
    MAX_SCOUTED = 64, /* vertices that get a quick look first */
    MAX_ROUNDS = 100, /* of any stage that repeats while it lowers the limit */
    MAX_EXTENSION = 3 /* of the random starts, while they keep lowering the limit */
};

/* A smaller share of the limit is no gain. */
#define MIN_GAIN (10 * CROSSING_PRECISION)

/* The random starts stay this share below the limit, so that they do not all converge on the known one. */
#define CLEARANCE 1e-5

struct search {
    struct domain domain;
    struct limit limit;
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

static void note_nearest_miss(struct limit *limit, const struct candidate *candidate)
{
    if (candidate->violation > limit->highest.violation)
        limit->highest = *candidate;
}

static void record(struct search *search, struct candidate candidate, const struct crossing *crossing)
{
    const struct criterion *criterion = search->domain.criterion;
    struct limit *limit = &search->limit;
    if (crossing->dt < limit->dt) {
        limit->at = candidate.point;
        limit->at.of[PARAM_WAVENUMBER] = crossing->theta;
        limit->dt = limit->at.of[PARAM_DT] = crossing->dt;
        limit->row = candidate.row;
    }
    limit->doubtful_from = fmin(limit->doubtful_from, crossing->notes.doubtful_from);
    candidate.violation = criterion_violation_of(criterion, crossing->notes.highest);
    candidate.point.of[PARAM_DT] = crossing->notes.highest_dt;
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

static int velocities_in(const struct domain *domain)
{
    return count_velocities(domain->criterion->method.model, &domain->rates->lo);
}

/* Vertex i of the box, counted through all the rows and the samples of a range of velocities. */
static struct candidate vertex(const struct domain *domain, const struct grid *grid, int64_t i)
{
    const int velocities = velocities_in(domain);
    const int64_t row = i / velocities / grid->size;
    struct point point = grid_point(grid, row, (int)(i / velocities % grid->size));
    point.of[PARAM_VELOCITY] =
        sampled_velocity(domain->criterion->method.model, &point, velocities - 1 - (int)(i % velocities));
    return (struct candidate){.row = row, .point = point};
}

/* The vertex that a quick look at those steps shows to fail first, of some that are evenly spread; or -1. */
static int64_t first_to_fail(const struct domain *domain, const struct grid *grid, int64_t count,
                             double dt_lo, double dt_hi)
{
    const int size = count < MAX_SCOUTED ? (int)count : MAX_SCOUTED;
    double failing[MAX_SCOUTED] = {INFINITY};
#pragma omp parallel for schedule(dynamic) num_threads(team_size())
    for (int i = 0; i < size; i++) {
        const struct candidate candidate = vertex(domain, grid, i * count / size);
        failing[i] = some_failing_step(domain->criterion, &candidate.point, dt_lo, dt_hi);
    }
    int first = 0;
    for (int i = 1; i < size; i++)
        first = failing[i] < failing[first] ? i : first;
    return isfinite(failing[first]) ? first * count / size : -1;
}

/* The same among all the steps. Searching that vertex first keeps the others from being followed far past the
 * limit. Large steps cost the most, so it looks at them only if none of the moderate ones fails. */
static int64_t scout(const struct domain *domain, const struct grid *grid, int64_t count)
{
    const struct method *method = &domain->criterion->method;
    const struct candidate any = vertex(domain, grid, 0);
    const double time_scale = 1 / method->model->type->time_scales(method, &any.point).fastest_inexact,
                 moderate = fmin(STIFF * fmax(time_scale, domain->dt_lo), domain->dt_hi);
    const int64_t found = first_to_fail(domain, grid, count, domain->dt_lo, moderate);
    return found >= 0 ? found : first_to_fail(domain, grid, count, moderate, domain->dt_hi);
}

/* Searches along dt at one vertex, which has all the threads to itself. */
static void search_alone(struct search *search, const struct grid *grid, int64_t index, int64_t progress)
{
    const struct domain domain = below_limit(search, 1);
    const struct candidate own = vertex(&domain, grid, index);
    const struct crossing crossing =
        first_crossing(domain.criterion, &own.point, domain.dt_lo, domain.dt_hi, progress);
    record(search, own, &crossing);
    record_extent(&search->limit, &crossing);
}

/* The same at `size` vertices, from that one on, but for `skipped`. Each has one thread. */
static void search_block(struct search *search, const struct grid *grid, int64_t first, int size,
                         int64_t skipped, int64_t progress_each)
{
    const struct domain domain = below_limit(search, 1);
    struct crossing crossings[LAST_BLOCK];
    struct candidate vertices[LAST_BLOCK];
#pragma omp parallel for schedule(dynamic) num_threads(team_size())
    for (int i = 0; i < size; i++) {
        vertices[i] = vertex(&domain, grid, first + i);
        if (first + i != skipped)
            crossings[i] = first_crossing(domain.criterion, &vertices[i].point, domain.dt_lo, domain.dt_hi,
                                          progress_each);
    }
    for (int i = 0; i < size; i++)
        if (first + i != skipped) {
            record(search, vertices[i], &crossings[i]);
            record_extent(&search->limit, &crossings[i]);
        }
}

/* Searches along dt at each vertex of the box, for each row. A pole is first met at one of those. */
static void search_vertices(struct search *search, int64_t progress)
{
    struct grid grid;
    grid_of_vertices(&grid, search->domain.rates);
    const int64_t count = rates_rows(search->domain.rates) * grid.size * velocities_in(&search->domain);
    const bool is_expensive = search->domain.criterion->method.model->is_expensive;
    const int64_t each = progress / count;
    int64_t leader = count == 1 ? 0 : -1; /* the vertex that goes first, if any */
    if (is_expensive && count > 1)
        leader = scout(&search->domain, &grid, count);
    if (leader >= 0)
        search_alone(search, &grid, leader, each);
    int block = leader >= 0 ? 2 * FIRST_BLOCK : FIRST_BLOCK; /* a leader counts as the first block */
    for (int64_t first = 0; count > 1 && first < count && is_open(search);
         first += block, block = block < LAST_BLOCK ? 2 * block : block) {
        const int size = count - first < block ? (int)(count - first) : block;
        search_block(search, &grid, first, size, leader, is_expensive ? each : 0);
        progress_add(is_expensive ? 0 : each * size);
    }
    if (isfinite(search->limit.dt) && is_open(search)) {
        struct candidate active = {.row = search->limit.row, .point = search->limit.at};
        active.point.of[PARAM_WAVENUMBER] = search->domain.rates->lo.of[PARAM_WAVENUMBER];
        const struct crossing crossing =
            look_back_from(search->domain.criterion, &active.point, search->limit.at.of[PARAM_WAVENUMBER],
                           search->domain.dt_lo);
        record(search, active, &crossing);
    }
}

/* If the candidate fails, its own first failure becomes the limit. Returns whether that lowered the limit. */
static bool adopt(struct search *search, struct candidate candidate)
{
    const struct domain domain = below_limit(search, 1);
    const double before = search->limit.dt, dt = candidate.point.of[PARAM_DT];
    if (!(candidate.violation > 0))
        return false;
    criterion_locate(domain.criterion, &candidate.point);
    const bool fails = evaluation_fails(examine_point(domain.criterion, &candidate.point));
    /* Where rounding hides failures, one search along dt for each halving of the step is enough. */
    if (!fails && dt > 2 * search->limit.doubtful_from)
        return false;
    struct crossing crossing =
        fails ? crossing_below(domain.criterion, &candidate.point, domain.dt_lo)
              : first_crossing(domain.criterion, &candidate.point, domain.dt_lo, domain.dt_hi, 0);
    if (!fails)
        crossing.notes.doubtful_from = fmin(crossing.notes.doubtful_from, dt);
    record(search, candidate, &crossing);
    return search->limit.dt < before * (1 - MIN_GAIN);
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
    for (int round = 0; round < MAX_ROUNDS && lowered && is_open(search); round++) {
        const struct candidate limiting = {
            .violation = 0, .row = search->limit.row, .point = search->limit.at};
        lowered = false;
        for (int k = 0; k < COUNT(shares) && !lowered; k++)
            lowered = retry_below(search, limiting, shares[k]);
    }
}

/* Looks for failures below the limit from random starts, until `blocks` blocks in a row find none. */
static void search_interior(struct search *search, int blocks, int64_t progress)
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
        progress_add(block < blocks ? progress / blocks : 0);
    }
}

/* Where other rates or velocities, of any row, are worse at the limit than the limiting ones, they take their
 * place. */
static stabmap_status search_at_limit(struct search *search)
{
    bool lowered = isfinite(search->limit.dt);
    for (int round = 0; round < MAX_ROUNDS && lowered && is_open(search); round++) {
        struct maxima maxima;
        TRY(local_maxima(search->domain.criterion, search->domain.rates, search->limit.dt, EVERY_ROW,
                         &maxima));
        lowered = false;
        for (int i = 0; i < maxima.count; i++) {
            if (maxima.at[i].violation > 0)
                lowered |= adopt(search, maxima.at[i]);
            else
                note_nearest_miss(&search->limit, &maxima.at[i]);
        }
        if (lowered)
            descend(search);
        progress_pulse();
    }
    return STABMAP_OK;
}

/* Fills in what follows from the limit. */
static void finish(const struct criterion *criterion, struct limit *limit)
{
    if (isfinite(limit->dt))
        criterion_locate(criterion, &limit->at);
    if (isfinite(limit->dt) && (!limit->cut_short || limit->dt <= limit->searched_to)) {
        limit->searched_to = fmax(limit->searched_to, limit->dt);
        limit->cut_short = false;
    }
    if (limit->doubtful_from > SOMEWHAT_SMALLER * limit->dt)
        limit->doubtful_from = INFINITY;
}

stabmap_status max_dt_within(const struct domain *domain, int64_t progress, struct limit *limit)
{
    struct rates rates = *domain->rates;
    struct search search = {.domain = *domain,
                            .limit = {.dt = INFINITY,
                                      .searched_to = MAX_MAGNITUDE,
                                      .doubtful_from = INFINITY,
                                      .highest.violation = -INFINITY}};
    const int64_t of_interior = rates_ranges(&rates) > 0 ? progress / 2 : 0;
    search.domain.rates = &rates;
    search_vertices(&search, progress - of_interior);
    if (rates_ranges(&rates) > 0) {
        TRY(rates_choose_representatives(&rates));
        descend(&search);
        search_interior(&search, multistart_blocks(domain), of_interior);
    }
    if (rates_ranges(&rates) > 0 || velocities_in(domain) > 1)
        TRY(search_at_limit(&search));
    finish(domain->criterion, &search.limit);
    *limit = search.limit;
    return call_status(domain->criterion->method.call);
}

/* The last step before real steps fail at the point, which they do at its own step. */
static double observed_crossing(const struct criterion *criterion, const struct point *point)
{
    enum {
        BISECTIONS = 20
    };
    double hi = point->of[PARAM_DT], lo = hi / 2;
    for (; lo > MIN_DT && try_step(criterion, *point, lo).fails;
         lo /= 2) // NOLINT(cert-flp30-c,clang-analyzer-security.FloatLoopCounter): exact
        hi = lo;
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (lo + hi) / 2;
        *(try_step(criterion, *point, middle).fails ? &hi : &lo) = middle;
    }
    return lo;
}

/* Goes on from a step below the limit at which really iterating fails. False if that failure may be an error
 * of the observation. */
static bool follow_failure(const struct criterion *criterion, const struct trial *below, struct limit *limit)
{
    struct point point = limit->at;
    point.of[PARAM_DT] = below->dt;
    double dt = crossing_below(criterion, &point, 0).dt;
    if (!(dt < below->dt) && below->fails_clearly)
        dt = observed_crossing(criterion, &point);
    if (!(dt < below->dt))
        return false;
    limit->dt = limit->at.of[PARAM_DT] = dt;
    return true;
}

stabmap_status max_dt_confirm(const struct criterion *criterion, const struct rates *rates,
                              struct limit *limit)
{
    for (int round = 0; round < MAX_ROUNDS && is_limited(limit); round++) {
        limit->confirmation = confirm_limit(criterion, &limit->at);
        if (!limit->confirmation.below.fails || !follow_failure(criterion, &limit->confirmation.below, limit))
            break;
        /* The other rates and waves have not been tried at the new limit. */
        struct limit others;
        TRY(max_dt_within(
            &(struct domain){.criterion = criterion, .rates = rates, .dt_lo = 0, .dt_hi = limit->dt}, 0,
            &others));
        if (others.dt < limit->dt)
            *limit = others;
        finish(criterion, limit);
    }
    return call_status(criterion->method.call);
}

stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, int64_t progress,
                           struct limit *limit)
{
    const struct domain domain = {.criterion = criterion, .rates = rates, .dt_lo = 0, .dt_hi = MAX_MAGNITUDE};
    TRY(max_dt_within(&domain, progress, limit));
    return max_dt_confirm(criterion, rates, limit);
}
