#include "engine/contour/lattice.h"

#include <string.h>

#include "base/integers.h"
#include "base/sort.h"
#include "base/threads.h"

enum {
    BESIDE = 7,   /* lines on each side of a feature, each 6 times nearer to it */
    CROWDED = 56, /* more of them, from 10 cells away, each 8% nearer */
    STRIDE = 4,   /* every so many regular lines are in the coarse lattice */
    CHUNK = 128
};

static void make_ordered(double *values, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = isfinite(values[i]) ? values[i] : INFINITY;
}

void lattice_probe(const struct lattice *lattice, const double *x, const double *y, int count, double *height)
{
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > CHUNK)
    for (int first = 0; first < count; first += CHUNK) {
        const int size = imin(CHUNK, count - first);
        lattice->function.at(&lattice->function, x + first, y + first, 1, size, height + first);
        make_ordered(height + first, size);
        for (int i = first; i < first + size; i++)
            height[i] -= lattice->level;
    }
}

static int lay_lines(double *line, const struct axis *axis, const struct features *features, int resolution,
                     int stride)
{
    int count = 0;
    for (int i = 0; i < resolution + stride; i += stride)
        line[count++] = axis_value(axis, (double)imin(i, resolution) / resolution);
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

/* For each line, the last of the other lattice's that is not past it. */
static int *places_in(const struct lattice *lattice, const struct lattice *other, int k)
{
    int *places = SCRATCH_ZEROS(int, lattice->count[k]);
    for (int i = 0, place = 0; i < lattice->count[k]; i++) {
        while (place + 1 < other->count[k] && other->line[k][place + 1] <= lattice->line[k][i])
            place++;
        places[i] = place;
    }
    return places;
}

/* The value at `share` of the way from `from` to the one `step` further on. */
static double between(const double *from, ptrdiff_t step, double share)
{
    return share == 0 ? from[0] : from[0] + share * (from[step] - from[0]);
}

/* Gives the lattice the values of a coarser one, and interpolates the rest. */
static void inherit(struct lattice *lattice, const struct lattice *coarser, enum node rest)
{
    const int nx = lattice->count[0],
              *places[2] = {places_in(lattice, coarser, 0), places_in(lattice, coarser, 1)};
    double *shares[2], *row = SCRATCH_ZEROS(double, coarser->count[0]);
    uint8_t *nodes = lattice->node = SCRATCH_ZEROS(uint8_t, (size_t)nx * lattice->count[1]);
    lattice->value = SCRATCH_ZEROS(double, (size_t)nx * lattice->count[1]);
    for (int k = 0; k < 2; k++) {
        shares[k] = SCRATCH_ZEROS(double, lattice->count[k]);
        for (int i = 0; i < lattice->count[k]; i++) {
            const double *ends = coarser->line[k] + places[k][i], past = lattice->line[k][i] - ends[0];
            shares[k][i] = past == 0 ? 0 : past / (ends[1] - ends[0]);
        }
    }
    for (int j = 0; j < lattice->count[1]; j++) {
        for (int i = 0; i < coarser->count[0]; i++)
            row[i] = between(coarser->value + (size_t)places[1][j] * coarser->count[0] + i, coarser->count[0],
                             shares[1][j]);
        for (int i = 0; i < nx; i++) {
            lattice->value[(size_t)j * nx + i] = between(row + places[0][i], 1, shares[0][i]);
            nodes[(size_t)j * nx + i] = shares[0][i] == 0 && shares[1][j] == 0 ? SAMPLED : rest;
        }
    }
}

static void sample_wanted(struct lattice *lattice)
{
    const int nx = lattice->count[0];
#pragma omp parallel for schedule(dynamic, 2) num_threads(team_size())
    for (int j = 0; j < lattice->count[1]; j++) {
        double *row = lattice->value + (size_t)j * nx;
        uint8_t *node = lattice->node + (size_t)j * nx;
        for (const uint8_t *next = node; (next = memchr(next, WANTED, node + nx - next));) {
            double x[CHUNK], fresh[CHUNK];
            int places[CHUNK], count = 0;
            for (; next < node + nx && count < CHUNK; next++)
                if (*next == WANTED) {
                    places[count] = (int)(next - node);
                    x[count++] = lattice->line[0][next - node];
                }
            lattice->function.at(&lattice->function, x, &lattice->line[1][j], 0, count, fresh);
            make_ordered(fresh, count);
            for (int k = 0; k < count; k++) {
                const int i = places[k];
                node[i] = 2 * TOUCH_ALLOWANCE * fabs(fresh[k] - row[i]) > fabs(row[i] - lattice->level)
                              ? MISSED
                              : SAMPLED;
                row[i] = fresh[k];
            }
        }
    }
}

void lattice_sample_new_lines(struct lattice *lattice, const struct lattice *before)
{
    inherit(lattice, before, WANTED);
    sample_wanted(lattice);
}

/* Its lines, and no values yet. */
static struct lattice *lay_lattice(const struct function *function, const struct window *window,
                                   const struct features *features, int resolution, int stride)
{
    struct lattice *lattice = SCRATCH_ZEROS(struct lattice, 1);
    lattice->function = *function;
    for (int k = 0; k < 2; k++) {
        lattice->line[k] =
            SCRATCH_ZEROS(double, resolution + 1 + MAX_FEATURES * (2 * (BESIDE + CROWDED) + 1));
        lattice->count[k] = lay_lines(lattice->line[k], k ? &window->y : &window->x,
                                      features ? &features[k] : NULL, resolution, stride);
    }
    return lattice;
}

const struct lattice *lattice_new(const struct function *function, const struct window *window,
                                  const struct features *features, int resolution)
{
    struct lattice *fine = lay_lattice(function, window, features, resolution, 1),
                   *coarse = lay_lattice(function, window, features, resolution, STRIDE);
    const size_t size = (size_t)coarse->count[0] * coarse->count[1];
    coarse->value = SCRATCH_ZEROS(double, size);
    coarse->node = memset(SCRATCH_ZEROS(uint8_t, size), WANTED, size);
    sample_wanted(coarse);
    fine->coarse = coarse;
    return fine;
}

/* Whether the level may be reached before the next node, given the slope and the curvature here. */
static bool is_near_level(const struct lattice *lattice, int i, int j)
{
    const double here = lattice_height(lattice, i, j);
    for (int along = 0; along < 2; along++) {
        const int at = along ? j : i, back = at > 0, on = at + 1 < lattice->count[along];
        const double before = lattice_height(lattice, i - back * !along, j - back * along) - here,
                     after = lattice_height(lattice, i + on * !along, j + on * along) - here;
        if (!(fabs(here) > fabs(before) + fabs(after) + TOUCH_ALLOWANCE * fabs(before + after)))
            return true;
    }
    return false;
}

/* Marks for evaluation the interpolated neighbours of each node whose value interpolation missed. False if
 * there are none. */
static bool want_neighbours_of_misses(struct lattice *lattice)
{
    const int nx = lattice->count[0], ny = lattice->count[1];
    uint8_t *nodes = lattice->node, *end = nodes + (size_t)nx * ny;
    for (uint8_t *node = nodes; (node = memchr(node, MISSED, end - node));) {
        const int i = (int)((node - nodes) % nx), j = (int)((node - nodes) / nx);
        int past = i;
        while (past < nx && *node == MISSED) { /* a run of them at once */
            *node++ = SAMPLED;
            past++;
        }
        for (int row = imax(j - STRIDE, 0); row <= imin(j + STRIDE, ny - 1); row++)
            for (int column = imax(i - STRIDE, 0); column < imin(past + STRIDE, nx); column++)
                nodes[(size_t)row * nx + column] |= WANTED;
    }
    return memchr(nodes, WANTED, end - nodes);
}

struct lattice lattice_for_level(const struct lattice *plain, double level)
{
    struct lattice lattice = *plain, coarse = *plain->coarse;
    lattice.level = coarse.level = level;
    inherit(&lattice, &coarse, INTERPOLATED);
    const int *columns = places_in(&coarse, &lattice, 0), *rows = places_in(&coarse, &lattice, 1);
    for (int j = 0; j < coarse.count[1]; j++)
        for (int i = 0; i < coarse.count[0]; i++)
            if (is_near_level(&coarse, i, j))
                lattice.node[(size_t)rows[j] * lattice.count[0] + columns[i]] = MISSED;
    while (want_neighbours_of_misses(&lattice))
        sample_wanted(&lattice);
    return lattice;
}
