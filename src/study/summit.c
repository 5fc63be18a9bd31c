#include "study/summit.h"

#include <string.h>

#include "base/threads.h"

enum {
    MOST_MOVES = 200,
    MOST_TRIALS = 2 * PARAMETERS * PARAMETERS, /* along each axis, and each diagonal of two */
    TURNS_BEFORE_GIVING_UP = 2
};

/* The search ends at this share of the grid's spacing. The height is then right to its square. */
#define FINEST_STRIDE 1e-6

/* In the logarithm of dt: about one rung of a coarse ladder. */
#define DT_STRIDE 0.2

/* A summit is at most this many times as far above a point as the point is above its neighbours. */
#define SUMMIT_ALLOWANCE 4

void summits_add(struct summits *summits, const struct grid *grid, int64_t row, const double *excess,
                 const double *dt, int dt_stride)
{
    for (int cell = 0; cell < grid->size; cell++) {
        const bool full = summits->count == MAX_SUMMITS;
        if ((full && !(excess[cell] > summits->at[MAX_SUMMITS - 1].excess)) ||
            !grid_is_peak(grid, excess, cell))
            continue;
        int place = full ? MAX_SUMMITS - 1 : summits->count++;
        for (; place > 0 && excess[cell] > summits->at[place - 1].excess; place--)
            summits->at[place] = summits->at[place - 1];
        double at[PARAMETERS];
        grid_coordinates(grid, cell, at);
        summits->at[place] =
            (struct summit){excess[cell], row, cell, grid_point(grid, rates_row(grid->rates, row), at)};
        summits->at[place].point.of[PARAM_DT] = dt[(ptrdiff_t)cell * dt_stride];
    }
}

/* The coordinates are the grid's, and then the logarithm of dt if that moves. */
struct climber {
    int axes;
    double at[PARAMETERS], lo[PARAMETERS], hi[PARAMETERS], spacing[PARAMETERS];
};

static struct climber climber_at(const struct summit *summit, const struct grid *grid, double reach)
{
    struct climber climber = {.axes = grid->sides};
    grid_coordinates(grid, summit->cell, climber.at);
    for (int k = 0; k < grid->sides; k++) {
        const double *line = grid->side[k].line;
        const int i = grid_index(grid, summit->cell, k), last = grid->side[k].count - 1;
        climber.lo[k] = line[0];
        climber.hi[k] = line[last];
        climber.spacing[k] = fmax(line[i] - line[i - (i > 0)], line[i + (i < last)] - line[i]);
    }
    if (reach > 0) {
        const int k = climber.axes++;
        climber.at[k] = log(fmin(summit->point.of[PARAM_DT], reach));
        climber.lo[k] = -INFINITY;
        climber.hi[k] = log(reach);
        climber.spacing[k] = DT_STRIDE;
    }
    return climber;
}

/* False if the move is blocked. */
static bool move(const struct climber *climber, int axis, double stride, double at[PARAMETERS])
{
    const double from = at[axis];
    at[axis] = fmin(fmax(from + stride * climber->spacing[axis], climber->lo[axis]), climber->hi[axis]);
    return at[axis] != from;
}

static int neighbours(const struct climber *climber, double stride, double trials[MOST_TRIALS][PARAMETERS])
{
    int count = 0;
    for (int i = 0; i < 2 * climber->axes; i++)
        for (int j = i; j < 2 * climber->axes; j++) {
            if (j != i && j / 2 == i / 2)
                continue;
            memcpy(trials[count], climber->at, sizeof trials[count]);
            count += move(climber, i / 2, i % 2 ? stride : -stride, trials[count]) &&
                     (j == i || move(climber, j / 2, j % 2 ? stride : -stride, trials[count]));
        }
    return count;
}

static void climb(struct summit *summit, const struct criterion *criterion, const struct grid *grid,
                  double reach, double level)
{
    struct climber climber = climber_at(summit, grid, reach);
    double stride = 0.5;
    for (int moves = 0, turns = 0; moves < MOST_MOVES && stride > FINEST_STRIDE && isfinite(summit->excess);
         moves++) {
        double trials[MOST_TRIALS][PARAMETERS], excess[MOST_TRIALS], lowest = summit->excess;
        struct point points[MOST_TRIALS];
        const int count = neighbours(&climber, stride, trials);
        for (int i = 0; i < count; i++) {
            points[i] = grid_point(grid, summit->point, trials[i]);
            if (reach > 0)
                points[i].of[PARAM_DT] = exp(trials[i][grid->sides]);
        }
        const struct cells cells = cells_of_points(points, count);
        criterion_excess(criterion, &cells, excess);
        int best = -1;
        for (int i = 0; i < count; i++) {
            lowest = fmin(lowest, excess[i]);
            if (excess[i] > (best < 0 ? summit->excess + 4 * DBL_EPSILON : excess[best]))
                best = i;
        }
        if (best >= 0) {
            summit->excess = excess[best];
            summit->point = points[best];
            for (int k = 0; k < climber.axes; k++)
                climber.at[k] = trials[best][k];
            continue;
        }
        stride /= 4;
        if (++turns >= TURNS_BEFORE_GIVING_UP &&
            summit->excess + SUMMIT_ALLOWANCE * (summit->excess - lowest) < level)
            return;
    }
}

void summits_climb(struct summits *summits, const struct criterion *criterion, const struct grid *grid,
                   double reach, double level)
{
    if (grid->sides == 0)
        return;
#pragma omp parallel for schedule(dynamic) num_threads(team_size())
    for (int i = 0; i < summits->count; i++)
        climb(&summits->at[i], criterion, grid, reach, level);
}
