#include "scan/lattice.h"

#include <string.h>

#include "base/sort.h"

enum {
    BESIDE = 7,   /* lines on each side of a feature, each 6 times nearer to it */
    CROWDED = 56, /* more of them, from 10 cells away, each 8% nearer */
    MOST_ISLANDS = 24,
    ISLAND_LINES = 9,
    MOST_SUSPECTS = 400, /* extremes that are examined for an island */
    CHUNK = 128
};

static void make_ordered(double *values, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = isfinite(values[i]) ? values[i] : INFINITY;
}

void lattice_probe(const struct lattice *lattice, const double *x, const double *y, int count, double *height)
{
#pragma omp parallel for schedule(dynamic) if (count > CHUNK)
    for (int first = 0; first < count; first += CHUNK) {
        const int size = MIN(CHUNK, count - first);
        lattice->function.at(&lattice->function, x + first, y + first, 1, size, height + first);
        make_ordered(height + first, size);
        for (int i = first; i < first + size; i++)
            height[i] -= lattice->level;
    }
}

static int lay_lines(double *line, const struct axis *axis, const struct features *features, int resolution)
{
    int count = 0;
    for (int i = 0; i <= resolution; i++)
        line[count++] = axis_value(axis, (double)i / resolution);
    for (int f = 0; features && f < features->count; f++) {
        const double at = features->at[f], position = axis_position(axis, at);
        if (!(position >= 0 && position <= 1))
            continue;
        /* The function is undefined on a pole, which would hide the curves beside it. */
        for (int i = count - 1; i >= 0; i--)
            if (fabs(line[i] - at) <= 1e-11 * fabs(at))
                line[i] = line[--count];
        if (at == 0)
            line[count++] = 0;
        for (int k = 0; k < 2 * (BESIDE + (features->crowded && at != 0 ? CROWDED : 0)); k++) {
            const int rank = k / 2;
            const double cells = rank < BESIDE ? 0.43 * pow(6, -rank) : 10 * pow(0.92, rank - BESIDE);
            const double beside = position + (k % 2 ? cells : -cells) / resolution;
            if (beside > 0 && beside < 1)
                line[count++] = axis_value(axis, beside);
        }
    }
    return sort_distinct(line, count);
}

/* Follows the extreme at node (i, j). If it passes the level, gives the spot and the width of the last look.
 */
static bool find_island(const struct lattice *lattice, int i, int j, double spot[2], double width[2])
{
    enum {
        SIDE = 5
    };
    const double sign = lattice_height(lattice, i, j) < 0 ? -1 : 1;
    const int node[2] = {i, j};
    for (int k = 0; k < 2; k++) {
        spot[k] = (lattice->line[k][node[k] + 1] + lattice->line[k][node[k] - 1]) / 2;
        width[k] = (lattice->line[k][node[k] + 1] - lattice->line[k][node[k] - 1]) / 2;
    }
    for (int depth = 0; depth < 10; depth++) {
        double x[SIDE * SIDE], y[SIDE * SIDE], height[SIDE * SIDE];
        for (int k = 0; k < SIDE * SIDE; k++) {
            const int column = k % SIDE, row = k / SIDE;
            x[k] = spot[0] + width[0] * (column - 2) / 2;
            y[k] = spot[1] + width[1] * (row - 2) / 2;
        }
        lattice_probe(lattice, x, y, SIDE * SIDE, height);
        int best = 0;
        for (int k = 1; k < SIDE * SIDE; k++)
            best = sign * height[k] < sign * height[best] ? k : best;
        spot[0] = x[best];
        spot[1] = y[best];
        if (sign * height[best] < 0)
            return isfinite(height[best]);
        width[0] /= 2;
        width[1] /= 2;
    }
    return false;
}

static bool is_suspect(const struct lattice *lattice, int i, int j)
{
    static const int across[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    for (int k = 0; k < 4; k++) {
        const int di = across[k][0], dj = across[k][1];
        if (!may_touch(lattice_height(lattice, i - di, j - dj), lattice_height(lattice, i, j),
                       lattice_height(lattice, i + di, j + dj)))
            return false;
    }
    return true;
}

/* Adds lines through each island that lies between the nodes. */
static bool add_island_lines(struct lattice *lattice)
{
    int islands = 0, suspects = 0, count[2] = {lattice->count[0], lattice->count[1]};
    for (int j = 1; j < lattice->count[1] - 1; j++)
        for (int i = 1; i < lattice->count[0] - 1 && islands < MOST_ISLANDS && suspects < MOST_SUSPECTS;
             i++) {
            double spot[2], width[2];
            if (!is_suspect(lattice, i, j))
                continue;
            suspects++;
            if (!find_island(lattice, i, j, spot, width))
                continue;
            islands++;
            for (int k = 0; k < 2; k++)
                for (int step = -ISLAND_LINES / 2; step <= ISLAND_LINES / 2; step++) {
                    const double line = spot[k] + width[k] * step / 4;
                    if (line > lattice->line[k][0] && line < lattice->line[k][lattice->count[k] - 1])
                        lattice->line[k][count[k]++] = line;
                }
        }
    for (int k = 0; k < 2; k++)
        lattice->count[k] = sort_distinct(lattice->line[k], count[k]);
    return islands > 0;
}

/* For each line, its place among those of before; or -1. */
static int *places_before(Pool *pool, const struct lattice *lattice, const struct lattice *before, int k)
{
    int *places = POOL_NEW(pool, int, lattice->count[k]);
    for (int i = 0, old = 0; i < lattice->count[k]; i++)
        places[i] = old < before->count[k] && before->line[k][old] == lattice->line[k][i] ? old++ : -1;
    return places;
}

static void sample_new_lines(Pool *pool, struct lattice *lattice, const struct lattice *before)
{
    const int nx = lattice->count[0], *columns = places_before(pool, lattice, before, 0),
              *rows = places_before(pool, lattice, before, 1);
    lattice->value = POOL_NEW(pool, double, (size_t)nx * lattice->count[1]);
#pragma omp parallel for schedule(dynamic, 2)
    for (int j = 0; j < lattice->count[1]; j++) {
        double *row = lattice->value + (size_t)j * nx;
        g_autofree double *x = g_new(double, nx), *fresh = g_new(double, nx);
        int count = 0;
        for (int i = 0; i < nx; i++)
            if (rows[j] < 0 || columns[i] < 0)
                x[count++] = lattice->line[0][i];
        lattice->function.at(&lattice->function, x, &lattice->line[1][j], 0, count, fresh);
        make_ordered(fresh, count);
        for (int i = 0, k = 0; i < nx; i++)
            row[i] = rows[j] < 0 || columns[i] < 0
                         ? fresh[k++]
                         : before->value[(size_t)rows[j] * before->count[0] + columns[i]];
    }
}

const struct lattice *lattice_new(Pool *pool, const struct function *function, const struct window *window,
                                  const struct features *features, int resolution)
{
    struct lattice *lattice = POOL_NEW(pool, struct lattice, 1);
    lattice->function = *function;
    for (int k = 0; k < 2; k++) {
        lattice->line[k] =
            POOL_NEW(pool, double, resolution + 1 + MAX_FEATURES * (2 * (BESIDE + CROWDED) + 1));
        lattice->count[k] = lay_lines(lattice->line[k], k ? &window->y : &window->x,
                                      features ? &features[k] : NULL, resolution);
    }
    sample_new_lines(pool, lattice, &(struct lattice){0});
    return lattice;
}

struct lattice lattice_for_level(Pool *pool, const struct lattice *plain, double level)
{
    struct lattice lattice = *plain;
    lattice.level = level;
    for (int k = 0; k < 2; k++) {
        lattice.line[k] = POOL_NEW(pool, double, plain->count[k] + MOST_ISLANDS * ISLAND_LINES);
        memcpy(lattice.line[k], plain->line[k], plain->count[k] * sizeof(double));
    }
    if (add_island_lines(&lattice))
        sample_new_lines(pool, &lattice, plain);
    return lattice;
}
