#include "study/max_dt.h"

#include <math.h>
#include <stdlib.h>

#include "base/sort.h"

enum {
    FINE_RUNGS = 16, /* for each doubling of dt */
    COARSE_RUNGS = 4,
    LONG_LIST = 10000,
    EVEN_LINES = 33,
    HALVINGS = 30,
    BAND_LINES = 7, /* on each side of a + d + r = 0 */
    CANDIDATES = 5, /* places in a box that are zoomed in on */
    ZOOM = 7,       /* rays across each zoom */
    ZOOM_LEVELS = 13,
    BLOCK = 4096 /* rays of a list between updates of the bound */
};

/* The search ends when the fastest rate times dt reaches this. */
#define HORIZON 1e12

static void consider(struct limit *limit, const struct point *point, double dt, int index)
{
    if (dt < limit->dt) {
        *limit = (struct limit){dt, limit->searched_to, *point, index};
        limit->at.of[PARAM_DT] = dt;
    }
}

struct limit max_dt_of_list(const struct criterion *criterion, const struct point *points, int count)
{
    double fastest = 0;
    for (int i = 0; i < count; i++)
        fastest = fmax(fastest, fastest_rate(&points[i]));
    struct limit limit = {.dt = INFINITY, .searched_to = fmin(HORIZON / fastest, MAX_MAGNITUDE), .index = -1};
    const int rungs = count > LONG_LIST ? COARSE_RUNGS : FINE_RUNGS;
    for (int first = 0; first < count; first += BLOCK) {
        const int size = count - first < BLOCK ? count - first : BLOCK;
        const double reach = fmin(limit.dt, limit.searched_to);
        double dt[BLOCK];
#pragma omp parallel for schedule(dynamic, 8) if (size > 8)
        for (int i = 0; i < size; i++)
            dt[i] = first_crossing(criterion, &points[first + i], rungs, reach).dt;
        for (int i = 0; i < size; i++)
            consider(&limit, &points[first + i], dt[i], first + i);
    }
    return limit;
}

int box_lines(double lo, double hi, double lines[MAX_BOX_LINES])
{
    int count = 0;
    for (int i = 0; i < EVEN_LINES; i++)
        lines[count++] = i == EVEN_LINES - 1 ? hi : lo + (hi - lo) * i / (EVEN_LINES - 1);
    for (int k = 0; k <= 2 * HALVINGS; k++) {
        const double line = k == 0 ? 0 : ldexp(k % 2 ? lo : hi, -(k + 1) / 2);
        if (line > lo && line < hi)
            lines[count++] = line;
    }
    return sort_distinct(lines, count);
}

/* Rays through a tensor grid of d and r. */
struct sheaf {
    double d[MAX_BOX_LINES], r[MAX_BOX_LINES];
    int nd, nr;
    struct crossing crossing[MAX_BOX_LINES * MAX_BOX_LINES];
};

struct search {
    const struct criterion *criterion;
    struct point corner, far;
    bool sheared; /* the sheaves' second coordinate is a + d + r, not r */
    double reach;
    struct limit limit;
};

/* A sooner crossing, or else a nearer miss. */
static bool worse(struct crossing a, struct crossing b)
{
    return isfinite(a.dt) || isfinite(b.dt) ? a.dt < b.dt : a.peak > b.peak;
}

static struct point ray_of(const struct search *search, const struct sheaf *sheaf, int k)
{
    struct point point = search->corner;
    point.of[PARAM_D] = sheaf->d[k % sheaf->nd];
    point.of[PARAM_R] = sheaf->r[k / sheaf->nd];
    if (search->sheared)
        point.of[PARAM_R] =
            fmin(fmax(point.of[PARAM_R] - point.of[PARAM_A] - point.of[PARAM_D], search->corner.of[PARAM_R]),
                 search->far.of[PARAM_R]);
    return point;
}

/* Returns the worst ray. */
static int trace(struct search *search, struct sheaf *sheaf, int rungs, bool edges_only)
{
    const int count = sheaf->nd * sheaf->nr;
#pragma omp parallel for schedule(dynamic, 4)
    for (int k = 0; k < count; k++) {
        const int i = k % sheaf->nd, j = k / sheaf->nd;
        const struct point point = ray_of(search, sheaf, k);
        const bool inside = i > 0 && i < sheaf->nd - 1 && j > 0 && j < sheaf->nr - 1;
        sheaf->crossing[k] = edges_only && inside
                                 ? (struct crossing){INFINITY, -INFINITY}
                                 : first_crossing(search->criterion, &point, rungs, search->reach);
    }
    int worst = 0;
    for (int k = 1; k < count; k++)
        worst = worse(sheaf->crossing[k], sheaf->crossing[worst]) ? k : worst;
    const struct point point = ray_of(search, sheaf, worst);
    consider(&search->limit, &point, sheaf->crossing[worst].dt, -1);
    return worst;
}

/* Finer lines between the neighbours of line i, which is kept. `to` may be `from`. */
static int narrow(const double *from, int count, int i, double *to)
{
    const double middle = from[i], lo = from[i > 0 ? i - 1 : i], hi = from[i < count - 1 ? i + 1 : i];
    const int half = ZOOM / 2;
    for (int k = 0; k < half; k++) {
        to[k] = lo + (middle - lo) * k / half;
        to[ZOOM - 1 - k] = hi + (middle - hi) * k / half;
    }
    to[half] = middle;
    return sort_distinct(to, ZOOM);
}

static void zoom_in(struct search *search, const struct sheaf *whole, int k)
{
    struct sheaf zoom;
    const double reach = search->reach;
    const struct sheaf *from = whole;
    for (int level = 0; level < ZOOM_LEVELS; level++) {
        const int i = k % from->nd, j = k / from->nd;
        const struct crossing before = from->crossing[k];
        search->reach = fmin(reach, 1.01 * before.dt);
        zoom.nd = narrow(from->d, from->nd, i, zoom.d);
        zoom.nr = narrow(from->r, from->nr, j, zoom.r);
        k = trace(search, &zoom, COARSE_RUNGS, false);
        /* A near miss that has stopped rising will not become a hit. */
        const struct crossing now = zoom.crossing[k];
        if (isinf(now.dt) && level > 0 && !(now.peak + 10 * (now.peak - before.peak) > 0))
            break;
        from = &zoom;
    }
    search->reach = reach;
}

static bool is_local_worst(const struct sheaf *sheaf, int k)
{
    const int i = k % sheaf->nd, j = k / sheaf->nd;
    for (int nj = j - (j > 0); nj <= j + (j < sheaf->nr - 1); nj++)
        for (int ni = i - (i > 0); ni <= i + (i < sheaf->nd - 1); ni++) {
            const int other = nj * sheaf->nd + ni;
            /* Of equal neighbours, only the first counts. */
            if (worse(sheaf->crossing[other], sheaf->crossing[k]) ||
                (other < k && !worse(sheaf->crossing[k], sheaf->crossing[other])))
                return false;
        }
    return isfinite(sheaf->crossing[k].dt) || isfinite(sheaf->crossing[k].peak);
}

static void search_box(struct search *search, struct sheaf *sheaf)
{
    /* Without advection, a ray through the inside is a slower copy of one through an edge. */
    const bool edges_only =
        !search->sheared && search->corner.of[PARAM_A] == 0 && search->corner.of[PARAM_A_IM] == 0;
    trace(search, sheaf, edges_only ? FINE_RUNGS / 2 : COARSE_RUNGS, edges_only);
    bool taken[MAX_BOX_LINES * MAX_BOX_LINES] = {false};
    for (int round = 0; round < CANDIDATES; round++) {
        int next = -1;
        for (int k = 0; k < sheaf->nd * sheaf->nr; k++)
            if (!taken[k] && (next < 0 || worse(sheaf->crossing[k], sheaf->crossing[next])) &&
                is_local_worst(sheaf, k))
                next = k;
        if (next < 0)
            return;
        taken[next] = true;
        zoom_in(search, sheaf, next);
    }
}

/* The first pass polishes the crossings. The second stops short of them, and so follows the near misses,
 * where an island may lie between the rays. */
static void search_twice(struct search *search, struct sheaf *sheaf)
{
    for (int pass = 0; pass < 2 && sheaf->nd * sheaf->nr > 1; pass++) {
        if (pass == 1 && isinf(search->limit.dt))
            break;
        search->reach = fmin(search->limit.dt * (pass ? 1 - 1e-6 : 1.25), search->limit.searched_to);
        search_box(search, sheaf);
    }
}

/* The growth that is allowed has a kink at a + d + r = 0, so a failure can be confined to a thin band there.
 */
static void search_neutral_line(struct search *search, struct sheaf *sheaf)
{
    const double *lo = search->corner.of, *hi = search->far.of, a = lo[PARAM_A];
    const double first = fmax(lo[PARAM_D], -a - hi[PARAM_R]), last = fmin(hi[PARAM_D], -a - lo[PARAM_R]);
    if (first > last)
        return;
    const double width = hi[PARAM_D] - lo[PARAM_D] + hi[PARAM_R] - lo[PARAM_R];
    search->sheared = true;
    sheaf->nd = box_lines(first, last, sheaf->d);
    sheaf->nr = 0;
    for (int k = -BAND_LINES; k <= BAND_LINES; k++)
        sheaf->r[sheaf->nr++] = k ? copysign(ldexp(width, 2 * (abs(k) - BAND_LINES) - 4), k) : 0;
    sheaf->nr = sort_distinct(sheaf->r, sheaf->nr);
    search_twice(search, sheaf);
}

struct limit max_dt_of_box(const struct criterion *criterion, const struct point *lo, const struct point *hi)
{
    struct point corners[4] = {*lo, *hi, *lo, *hi};
    corners[2].of[PARAM_R] = hi->of[PARAM_R];
    corners[3].of[PARAM_R] = lo->of[PARAM_R];
    struct search search = {criterion, *lo, *hi, false, 0, max_dt_of_list(criterion, corners, 4)};
    struct sheaf sheaf;
    sheaf.nd = box_lines(lo->of[PARAM_D], hi->of[PARAM_D], sheaf.d);
    sheaf.nr = box_lines(lo->of[PARAM_R], hi->of[PARAM_R], sheaf.r);
    search_twice(&search, &sheaf);
    if (!judges_rho(criterion))
        search_neutral_line(&search, &sheaf);
    search.limit.index = -1;
    return search.limit;
}
