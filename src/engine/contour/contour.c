/* Marching squares (Lorensen and Cline, SIGGRAPH 1987, in two dimensions), in which an edge may be crossed
 * twice: that is how a strip thinner than a cell is seen.
 */
#include "engine/contour/contour.h"

#include <string.h>

#include "engine/contour/islands.h"

enum {
    GOLDEN_STEPS = 36,
    BISECTIONS = 30, /* worth of narrowing */
    SPARE_STEPS = 6  /* that secants may waste */
};

#define GOLDEN_SECTION 0.381966

/* Narrowing closes the rise across a root. Across a pole it widens it, by far more than this. */
#define POLE_RISE 1e3

/* A stretch of one lattice edge. It runs along x if `along` is 0, at the other coordinate `across`. */
struct stretch {
    int edge, along;
    double across;
    double at[2], height[2]; /* its two ends, in rising order */
};

struct crossing {
    struct stretch stretch;
    int next;                       /* along the curve, or -1 */
    double first_width, first_rise; /* between the ends, before narrowing */
    bool has_previous, drawn;
};

struct tracer {
    struct lattice lattice;
    struct crossing *crossings;
    int count;
    int *first; /* for each edge, its first crossing or -1; a second one follows it in the array */
};

/* The edge from node (i, j) in the direction `along`. */
static int edge_at(const struct tracer *tracer, int i, int j, int along)
{
    return 2 * (j * tracer->lattice.count[0] + i) + along;
}

static struct crossing *crossing_at(const struct tracer *tracer, int index)
{
    return &tracer->crossings[index];
}

static void add_crossing(struct tracer *tracer, struct stretch stretch)
{
    const struct crossing crossing = {.stretch = stretch,
                                      .next = -1,
                                      .first_width = stretch.at[1] - stretch.at[0],
                                      .first_rise = fabs(stretch.height[1] - stretch.height[0])};
    if (tracer->first[stretch.edge] < 0)
        tracer->first[stretch.edge] = tracer->count;
    tracer->crossings[tracer->count++] = crossing;
}

static struct stretch whole_edge(const struct tracer *tracer, int i, int j, int along)
{
    const struct lattice *lattice = &tracer->lattice;
    const double *ends = &lattice->line[along][along ? j : i];
    return (struct stretch){
        .edge = edge_at(tracer, i, j, along),
        .along = along,
        .across = lattice->line[!along][along ? i : j],
        .at = {ends[0], ends[1]},
        .height = {lattice_height(lattice, i, j), lattice_height(lattice, i + !along, j + along)}};
}

/* The heights at `at[k]` along the lines of `count` stretches that lie `size` bytes apart. */
static void probe(const struct tracer *tracer, const void *stretches, size_t size, const double *at,
                  int count, double *height)
{
    scratch_mark mark = scratch_top();
    double *x = SCRATCH(double, count), *y = SCRATCH(double, count);
    for (int k = 0; k < count; k++) {
        const struct stretch *stretch = (const struct stretch *)((const char *)stretches + k * size);
        x[k] = stretch->along ? stretch->across : at[k];
        y[k] = stretch->along ? at[k] : stretch->across;
    }
    lattice_probe(&tracer->lattice, x, y, count, height);
    scratch_release(mark);
}

/* Two neighbouring edges whose shared node is an extreme, and a golden-section search between their far ends.
 */
struct dip {
    struct stretch edges[2];
    double lo, best, hi, height;
};

static struct dip dip_at(const struct tracer *tracer, int i, int j, int along)
{
    const struct stretch before = whole_edge(tracer, i - !along, j - along, along),
                         after = whole_edge(tracer, i, j, along);
    return (struct dip){.edges = {before, after},
                        .lo = before.at[0],
                        .best = after.at[0],
                        .hi = after.at[1],
                        .height = after.height[0]};
}

struct finds {
    int crossings, dips;
};

/* Without room for the dips, it only counts. */
static struct finds find_crossings_and_dips(struct tracer *tracer, struct dip *dips)
{
    const struct lattice *lattice = &tracer->lattice;
    const int nx = lattice->count[0];
    struct finds finds = {0};
    for (int along = 0; along < 2; along++)
        for (int j = 0; j < lattice->count[1] - along; j++) {
            const double *value = lattice->value + (size_t)j * nx, level = lattice->level;
            const int step = along ? nx : 1;
            for (int i = 0; i < nx - !along; i++) {
                if (lattice->node[(size_t)j * nx + i] == INTERPOLATED)
                    continue;
                const double here = value[i] - level, next = value[i + step] - level;
                const bool crosses = (here < 0) != (next < 0),
                           dips_here = !crosses && (along ? j : i) > 0 &&
                                       may_touch(value[i - step] - level, here, next);
                if (dips && crosses)
                    add_crossing(tracer, whole_edge(tracer, i, j, along));
                if (dips && dips_here)
                    dips[finds.dips] = dip_at(tracer, i, j, along);
                finds.crossings += crosses;
                finds.dips += dips_here;
            }
        }
    return finds;
}

static bool dip_has_crossed(const struct dip *dip)
{
    return (dip->height < 0) != (dip->edges[0].height[1] < 0);
}

static void deepen(struct dip *dip, double at, double height)
{
    if (dip->height < 0 ? height > dip->height : height < dip->height) {
        *(at > dip->best ? &dip->lo : &dip->hi) = dip->best;
        dip->best = at;
        dip->height = height;
    } else {
        *(at > dip->best ? &dip->hi : &dip->lo) = at;
    }
}

static void search_dips(struct tracer *tracer, struct dip *dips, int count)
{
    double *at = SCRATCH(double, count), *height = SCRATCH(double, count);
    for (int step = 0; step < GOLDEN_STEPS && count > 0; step++) {
        for (int k = 0; k < count; k++) {
            const double above = dips[k].hi - dips[k].best, below = dips[k].lo - dips[k].best;
            at[k] = dips[k].best + GOLDEN_SECTION * (above > -below ? above : below);
        }
        probe(tracer, dips, sizeof *dips, at, count, height);
        int open = 0;
        for (int k = 0; k < count; k++) {
            deepen(&dips[k], at[k], height[k]);
            if (!dip_has_crossed(&dips[k])) {
                dips[open++] = dips[k];
                continue;
            }
            const struct stretch edge = dips[k].edges[dips[k].best > dips[k].edges[0].at[1]];
            for (int side = 1; side >= 0; side--) {
                struct stretch part = edge;
                part.at[side] = dips[k].best;
                part.height[side] = dips[k].height;
                add_crossing(tracer, part);
            }
        }
        count = open;
    }
}

/* The secant's root, nudged towards the middle so that both ends move, and kept near enough to the middle to
 * lose at most SPARE_STEPS against bisection. */
static double next_probe(const struct crossing *crossing, int step)
{
    const double *at = crossing->stretch.at, *height = crossing->stretch.height,
                 first = crossing->first_width;
    const double width = at[1] - at[0], off = width * (height[0] / (height[0] - height[1]) - 0.5);
    const double nudge = fmax(0.1 * width * width / first, first / (4.0 * (1 << BISECTIONS))),
                 room = ldexp(first, SPARE_STEPS - step - 1) - width / 2;
    const double shift = isfinite(height[0] - height[1]) ? fmin(fabs(off) - nudge, room) : 0;
    return at[0] + width / 2 + (shift > 0 ? copysign(shift, off) : 0);
}

static void narrow_crossings(struct tracer *tracer)
{
    int count = tracer->count;
    double *at = SCRATCH(double, count), *height = SCRATCH(double, count);
    struct stretch *lines = SCRATCH(struct stretch, count);
    int *open = SCRATCH(int, count);
    for (int k = 0; k < count; k++)
        open[k] = k;
    for (int step = 0; step < BISECTIONS + SPARE_STEPS && count > 0; step++) {
        for (int k = 0; k < count; k++) {
            lines[k] = crossing_at(tracer, open[k])->stretch;
            at[k] = next_probe(crossing_at(tracer, open[k]), step);
        }
        probe(tracer, lines, sizeof *lines, at, count, height);
        int left = 0;
        for (int k = 0; k < count; k++) {
            struct crossing *crossing = crossing_at(tracer, open[k]);
            struct stretch *stretch = &crossing->stretch;
            const int side = (height[k] < 0) != (stretch->height[0] < 0);
            stretch->at[side] = at[k];
            stretch->height[side] = height[k];
            if ((stretch->at[1] - stretch->at[0]) * (1 << BISECTIONS) > crossing->first_width)
                open[left++] = open[k];
        }
        count = left;
    }
}

/* Joins the crossings on the four edges of cell (i, j), taken anticlockwise. */
static void join_cell(struct tracer *tracer, int i, int j)
{
    const int edges[4] = {edge_at(tracer, i, j, 0), edge_at(tracer, i + 1, j, 1),
                          edge_at(tracer, i, j + 1, 0), edge_at(tracer, i, j, 1)};
    int ring[8], count = 0, strip = -1;
    for (int side = 0; side < 4; side++) {
        const int first = tracer->first[edges[side]];
        if (first < 0)
            continue;
        const bool twice =
            first + 1 < tracer->count && crossing_at(tracer, first + 1)->stretch.edge == edges[side];
        ring[count++] = first + (twice && side >= 2);
        if (twice) {
            ring[count++] = first + (side < 2);
            strip = first;
        }
    }
    const struct lattice *lattice = &tracer->lattice;
    bool low_is_joined = strip >= 0 && crossing_at(tracer, strip)->stretch.height[1] < 0;
    if (strip < 0 && count == 4) {
        const double x = (lattice->line[0][i] + lattice->line[0][i + 1]) / 2,
                     y = (lattice->line[1][j] + lattice->line[1][j + 1]) / 2;
        double height = 0;
        lattice_probe(lattice, &x, &y, 1, &height);
        low_is_joined = height < 0;
    }
    /* A curve enters where the rim passes from low to high, and leaves at the crossing after or before. */
    for (int k = lattice_height(lattice, i, j) >= 0; k < count; k += 2) {
        const int to = ring[(k + (low_is_joined ? 1 : count - 1)) % count];
        crossing_at(tracer, ring[k])->next = to;
        crossing_at(tracer, to)->has_previous = true;
    }
}

/* Those on either side of each crossing. To join one twice changes nothing. */
static void join_cells(struct tracer *tracer)
{
    const int nx = tracer->lattice.count[0], ny = tracer->lattice.count[1];
    for (int k = 0; k < tracer->count; k++) {
        const struct stretch *stretch = &crossing_at(tracer, k)->stretch;
        for (int back = 0; back < 2; back++) {
            const int i = stretch->edge / 2 % nx - back * stretch->along,
                      j = stretch->edge / 2 / nx - back * !stretch->along;
            if (i >= 0 && i < nx - 1 && j >= 0 && j < ny - 1)
                join_cell(tracer, i, j);
        }
    }
}

static void add_vertex(struct polylines *curves, const struct stretch *s)
{
    const bool open = curves->count > 0 && !isnan(curves->at[curves->count - 1].x);
    if (s && isfinite(s->height[0] - s->height[1])) {
        const double at = s->at[0] + (s->at[1] - s->at[0]) * (s->height[0] / (s->height[0] - s->height[1]));
        curves->at[curves->count++] =
            s->along ? (struct vertex){s->across, at} : (struct vertex){at, s->across};
    } else if (open) {
        curves->at[curves->count++] = (struct vertex){NAN, NAN};
    }
}

static void follow(const struct tracer *tracer, int start, struct polylines *curves)
{
    for (int k = start; k >= 0;) {
        struct crossing *crossing = crossing_at(tracer, k);
        const bool is_pole = fabs(crossing->stretch.height[1] - crossing->stretch.height[0]) >
                             POLE_RISE * crossing->first_rise;
        add_vertex(curves, is_pole ? NULL : &crossing->stretch);
        k = crossing->drawn ? -1 : crossing->next;
        crossing->drawn = true;
    }
    add_vertex(curves, NULL);
}

static struct polylines contour(const struct lattice *lattice, double level)
{
    const struct lattice sampled = lattice_for_level(lattice, level);
    struct tracer tracer = {.lattice = with_islands(&sampled)};
    const size_t edges = 2 * (size_t)tracer.lattice.count[0] * tracer.lattice.count[1];
    tracer.first = memset(SCRATCH(int, edges), -1, edges * sizeof *tracer.first);

    const struct finds finds = find_crossings_and_dips(&tracer, NULL);
    struct dip *dips = SCRATCH(struct dip, finds.dips);
    tracer.crossings = SCRATCH(struct crossing, finds.crossings + 2 * (size_t)finds.dips);
    find_crossings_and_dips(&tracer, dips);
    search_dips(&tracer, dips, finds.dips);
    narrow_crossings(&tracer);
    join_cells(&tracer);

    /* A curve has a vertex for each crossing, one more if it is closed, and its end. */
    struct polylines curves = {.at = SCRATCH(struct vertex, 3 * (size_t)tracer.count)};
    for (int loops = 0; loops < 2; loops++)
        for (int k = 0; k < tracer.count; k++)
            if (!crossing_at(&tracer, k)->drawn && (loops || !crossing_at(&tracer, k)->has_previous))
                follow(&tracer, k, &curves);
    return curves;
}

static void trace_each_level(void *context)
{
    const struct tracing *tracing = context;
    const struct lattice *lattice =
        lattice_new(tracing->function, tracing->window, tracing->features, tracing->resolution);
    for (int k = 0; k < tracing->count; k++) {
        scratch_mark mark = scratch_top();
        tracing->receiver.take(tracing->receiver.context, k, contour(lattice, tracing->levels[k]));
        scratch_release(mark);
    }
}

bool trace_contours(struct tracing tracing)
{
    struct call call = {0};
    return scratch_run(&call, trace_each_level, &tracing);
}
