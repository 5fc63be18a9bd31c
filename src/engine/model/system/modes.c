/* After the quantity itself, the values of a wave are:
 *
 * - the size of each eigenvalue, from the largest down;
 * - for each eigenvalue x, the largest min(|x|, |y|) cos(arg x - arg y) over the others y of its component,
 * from the largest down. This peaks where two eigenvalues turn towards each other. There they can meet and
 * part along the radius, in a window of which their sizes on either side show no sign;
 * - the transient growth, as a share of what is allowed, times the bound.
 *
 * For a growth they are all over max(1, the exact amplification). n scalar problems have just a value each.
 */
#include "engine/model/system/modes.h"

#include "base/sort.h"
#include "base/threads.h"
#include "engine/model/system/analytic.h"
#include "numerics/dense/eigen.h"
#include "numerics/dense/powers.h"

enum {
    /* Past this many rows, products are quicker one wave at a time by BLAS than in lanes. */
    MAX_ROWS_BUILT_IN_LANES = 48,
    /* Up to this many rows, it is the calls that cost, so more waves go together. */
    TINY_ROWS = 6,
    MAX_LANES = 4 * LANE_GROUP
};

/* A mode or a transient growth below this share of what is allowed is too far from failing to be followed. */
#define FAR_BELOW 0.25

/* Eigenvalues that differ by less than this share are copies of one. */
#define COPIES 1e-9

bool is_scalar_problem(const struct method *method, const struct request *request)
{
    const struct system *system = method->model->data;
    return system->is_diagonal && !uses_godunov(system, method->scheme) &&
           request->quantity != QUANTITY_TRANSIENT &&
           (request->quantity != QUANTITY_ORDER_STAR || system->n == 1);
}

static bool is_radius(enum quantity quantity)
{
    return quantity == QUANTITY_RHO || quantity == QUANTITY_AMPLIFICATION || quantity == QUANTITY_GROWTH;
}

static bool follows_transient(const struct method *method, const struct request *request)
{
    return request->quantity == QUANTITY_GROWTH && request->bounds_transient && method->model->variables > 1;
}

int count_modes(const struct method *method, const struct request *request)
{
    const int n = method->model->variables;
    if (is_scalar_problem(method, request))
        return n > 1 ? 1 + n : 1;
    if (!is_radius(request->quantity))
        return 1;
    return 1 + 2 * matrix_rows(method, request->quantity) + follows_transient(method, request);
}

/* Sets the rates of each variable of a cell, as `parameters` that lie `stride` apart. */
static void take_rates(const struct mode_cell *cell, size_t stride, double *parameters)
{
    const struct parts *parts = cell->parts;
    const double complex advection = parts->diffusion && parts->courant > 0
                                         ? -parts->courant * stencil_symbol(parts->advection, cell->theta)
                                         : 0;
    const double diffusion = parts->diffusion ? creal(stencil_symbol(parts->diffusion, cell->theta)) : 0;
    for (int i = 0; i < parts->n; i++) {
        double complex rate[PARTS];
        for (int part = 0; part < PARTS; part++)
            rate[part] = matrix_at(&parts->of[part], i, i);
        if (parts->diffusion) {
            rate[ADVECTION] = advection;
            rate[DIFFUSION] = diffusion * creal(matrix_at(&parts->diffusion_number, i, i));
        }
        for (int part = 0; part < PARTS; part++) {
            parameters[rate_of(part) * stride + i] = creal(rate[part]);
            parameters[(rate_of(part) + 1) * stride + i] = cimag(rate[part]);
        }
    }
}

static void by_scalars(const struct method *method, struct request request, const struct mode_cell *cells,
                       int count)
{
    const bool is_growth = request.quantity == QUANTITY_GROWTH;
    const size_t n = (size_t)cells->parts->n, total = count * n;
    double *rates = SCRATCH(double, RATE_PARAMETERS *total), *found = SCRATCH(double, total);
    const struct point unit_step = {{[PARAM_DT] = 1}};
    struct cells scalars = cells_around(&unit_step, (int)total);
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p != PARAM_DT)
            cells_vary(&scalars, p, rates + p * total);
    for (int k = 0; k < count; k++)
        take_rates(&cells[k], total, rates + k * n);
    request.quantity = is_growth ? QUANTITY_AMPLIFICATION : request.quantity;
    evaluate_rates(method, &request, &scalars, found);
    for (int k = 0; k < count; k++) {
        double exponent = 0, *values = cells[k].values;
        for (size_t i = k * n; is_growth && i < (k + 1) * n; i++)
            exponent = fmax(exponent, rates[PARAM_A * total + i] + rates[PARAM_D * total + i] +
                                          rates[PARAM_R * total + i]);
        const double allowed = is_growth ? allowed_growth(cells[k].parts, exponent) : 1;
        values[0] = -INFINITY; /* a phase error has either sign */
        for (size_t i = 0; i < n; i++) {
            const double own = found[k * n + i], value = isfinite(own) ? own / allowed : own;
            values[0] = value > values[0] ? value : values[0];
            if (n > 1)
                values[1 + i] = value;
        }
    }
}

/* Those of the first `count` lanes, as values[lane][row], component by component. */
static double complex *lane_eigenvalues(const struct kernels *kernels, const struct matrix *m,
                                        const struct structure *structure, int count)
{
    if (m->lanes == 1)
        return eigenvalues_of(m, structure, 0);
    double complex *values = SCRATCH(double complex, (size_t)count * m->rows), *next = values;
    for (int c = 0; c < structure->components; c++) {
        scratch_mark mark = scratch_top();
        const struct matrix block = component_block(m, structure, c);
        (block.is_complex ? kernels->complex_eigenvalues : kernels->real_eigenvalues)(&block, count, m->rows,
                                                                                      next);
        next += block.rows;
        scratch_release(mark);
    }
    return values;
}

/* The meetings of the `count` eigenvalues of one component, whose sizes are known. `room` holds 3 count
 * numbers. */
static void find_meetings(const double complex *eigenvalues, const double *sizes, int count, double floor,
                          double *room, double *meetings)
{
    double *size = room, *re = room + count, *im = re + count;
    int followed = 0;
    for (int i = 0; i < count; i++) {
        meetings[i] = floor;
        if (sizes[i] > floor) {
            const double scale = 1 / modulus(creal(eigenvalues[i]), cimag(eigenvalues[i]));
            re[followed] = scale * creal(eigenvalues[i]);
            im[followed] = scale * cimag(eigenvalues[i]);
            size[followed++] = sizes[i];
        }
    }
    for (int i = 0; i < followed; i++)
        for (int j = 0; j < i; j++) {
            const double meeting = (size[i] < size[j] ? size[i] : size[j]) * (re[i] * re[j] + im[i] * im[j]);
            meetings[i] = meeting > meetings[i] ? meeting : meetings[i];
            meetings[j] = meeting > meetings[j] ? meeting : meetings[j];
        }
}

/* Fills in the sizes and the meetings of one wave, but none below `floor`. Returns the radius, or NaN. */
static double describe_modes(const double complex *eigenvalues, int rows, const struct structure *structure,
                             double allowed, double floor, double *values)
{
    double *sizes = values, *meetings = values + rows, *room = SCRATCH(double, 3 * (size_t)rows), radius = 0;
    for (int i = 0; i < rows; i++) {
        const double size = modulus(creal(eigenvalues[i]), cimag(eigenvalues[i]));
        if (!isfinite(size))
            return NAN;
        radius = size > radius ? size : radius;
        sizes[i] = size / allowed > floor ? size / allowed : floor;
    }
    for (int c = 0, first = 0; c < structure->components; c++) {
        const int count = structure->size[c] * (rows / structure->n);
        find_meetings(eigenvalues + first, sizes + first, count, floor, room, meetings + first);
        first += count;
    }
    sort_falling(sizes, rows);
    sort_falling(meetings, rows);
    return radius;
}

/* How many of `left` matrices of that size go together. */
static int group_size(int rows, int left)
{
    const int most = rows <= TINY_ROWS ? MAX_LANES : LANE_GROUP;
    if (rows > MAX_LANE_ROWS)
        return 1;
    return left < most ? left : most;
}

struct tile tile_for_a_thread(const struct method *method, const struct request *request, struct tile all)
{
    const int rows = matrix_rows(method, request->quantity), half = LANE_GROUP / 2;
    if (is_scalar_problem(method, request))
        return (struct tile){BATCH, all.waves};
    /* A closer look at a peak is a single group. Large matrices are worth two threads even so. */
    if (rows > MAX_ROWS_BUILT_IN_LANES && all.steps * all.waves == LANE_GROUP && team_size() > 1)
        return all.steps == 1 ? (struct tile){1, half} : (struct tile){all.steps / 2, all.waves};
    if (rows > MAX_LANE_ROWS || (all.waves > 1 && rows <= MAX_ROWS_BUILT_IN_LANES))
        return (struct tile){1, all.waves};
    return (struct tile){all.waves > 1 ? half : LANE_GROUP, all.waves};
}

static int lanes_for(int count)
{
    return count == 1 ? 1 : (count + LANE_GROUP - 1) / LANE_GROUP * LANE_GROUP;
}

/* The cells' matrices, in lanes. */
static struct matrix build(const struct method *method, const struct request *request,
                           const struct mode_cell *cells, int count)
{
    const int rows = matrix_rows(method, request->quantity), lanes = lanes_for(count);
    if (count == 1 || (rows <= MAX_ROWS_BUILT_IN_LANES && cells[0].parts == cells[count - 1].parts)) {
        double theta[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++)
            theta[lane] = cells[lane < count ? lane : count - 1].theta;
        return method_matrix(method, request, cells->parts, theta, lanes);
    }
    struct matrix all = matrix_of_lanes(rows, rows, lanes);
    for (int k = 0; k < count; k++) {
        scratch_mark mark = scratch_top();
        const struct matrix one = method_matrix(method, request, cells[k].parts, &cells[k].theta, 1);
        matrix_set_lane(&all, k, &one);
        scratch_release(mark);
    }
    return all;
}

static void add_transients(const struct method *method, const struct request *request, const double *units,
                           const struct matrix *steps, const double steady[MAX_LANES],
                           const struct mode_cell *cells, int count)
{
    const int n = cells->parts->n, last = count_modes(method, request) - 1;
    const double floor = FAR_BELOW * MAX_TRANSIENT_GROWTH;
    double hump[MAX_LANES] = {0};
    const bool all_at_once = steps->rows <= TINY_ROWS || steps->is_diagonal;
    if (all_at_once)
        find_humps(steps, n, units, steady, floor, hump);
    for (int k = 0; k < count; k++) {
        scratch_mark mark = scratch_top();
        if (!all_at_once && !method->kernels->hump_is_below(steps, k, n, units, steady[k], floor)) {
            const struct matrix one = matrix_lane(steps, k);
            find_humps(&one, n, units, &steady[k], floor, &hump[k]);
        }
        if (hump[k] > floor)
            hump[k] /= exact_hump(method->scheme, cells[k].parts, units, cells[k].theta, cells[k].exponent);
        double *values = cells[k].values;
        values[last] = request->bound * fmax(hump[k], floor) / MAX_TRANSIENT_GROWTH;
        values[0] = values[last] > values[0] ? values[last] : values[0];
        scratch_release(mark);
    }
}

static void by_eigenvalues(const struct method *method, const struct request *request, const double *units,
                           const struct mode_cell *cells, int count)
{
    const struct matrix m = build(method, request, cells, count);
    const double complex *eigenvalues =
        lane_eigenvalues(method->kernels, &m, &cells->parts->structure, count);
    double steady[MAX_LANES] = {0};
    for (int k = 0; k < count; k++) {
        const double allowed =
            request->quantity == QUANTITY_GROWTH ? allowed_growth(cells[k].parts, cells[k].exponent) : 1;
        const double complex *own = eigenvalues + (size_t)k * m.rows;
        const double floor = FAR_BELOW * request->bound;
        const double radius =
            describe_modes(own, m.rows, &cells->parts->structure, allowed, floor, cells[k].values + 1);
        cells[k].values[0] = radius / allowed;
        steady[k] = steady_growth(method, request, radius, allowed);
    }
    if (follows_transient(method, request))
        add_transients(method, request, units, &m, steady, cells, count);
}

void find_modes(const struct method *method, const struct request *request, const double *units,
                const struct mode_cell *cells, int count)
{
    const bool is_scalar = is_scalar_problem(method, request);
    const int modes = count_modes(method, request);
    for (int first = 0, size = 0; first < count; first += size) {
        scratch_mark mark = scratch_top();
        const struct mode_cell *group = cells + first;
        size = is_scalar ? count : group_size(matrix_rows(method, request->quantity), count - first);
        if (is_scalar)
            by_scalars(method, *request, group, size);
        else if (is_radius(request->quantity))
            by_eigenvalues(method, request, units, group, size);
        /* Where the lanes give no number, the wave goes again by itself. */
        for (int k = 0; !is_scalar && k < size; k++) {
            if (is_radius(request->quantity) && isfinite(group[k].values[0]))
                continue;
            if (size > 1 && is_radius(request->quantity)) {
                find_modes(method, request, units, &group[k], 1);
                continue;
            }
            const double value = wave_quantity(method, request, group[k].parts, group[k].theta);
            for (int mode = 0; mode < modes; mode++)
                group[k].values[mode] = value;
        }
        scratch_release(mark);
    }
}

static void describe_leading_pair(const double complex *values, int count, bool is_real, struct wave *wave)
{
    int first = 0;
    double second = -INFINITY;
    for (int i = 1; i < count; i++)
        first = creal(values[i]) > creal(values[first]) || isnan(creal(values[i])) ? i : first;
    for (int i = 0; i < count; i++)
        if (cabs(values[i] - values[first]) > COPIES * cabs(values[first]))
            second = fmax(second, creal(values[i]));
    wave->has_exponent = true;
    wave->exponent = creal(values[first]);
    const double apart = 2 * cimag(values[first]), ahead = wave->exponent - second;
    wave->discriminant = is_real && apart != 0 ? -apart * apart : ahead * ahead;
}

void find_exact_waves(const struct method *method, const struct parts *parts, struct wave *waves, int count)
{
    for (int first = 0, size = 0; first < count; first += size) {
        scratch_mark mark = scratch_top();
        double theta[MAX_LANES];
        size = group_size(parts->n, count - first);
        for (int lane = 0; lane < lanes_for(size); lane++)
            theta[lane] = waves[first + (lane < size ? lane : size - 1)].theta;
        const struct matrix sum = exact_matrix(method->scheme, parts, theta, lanes_for(size));
        const double complex *values = lane_eigenvalues(method->kernels, &sum, &parts->structure, size);
        for (int k = 0; k < size; k++) {
            describe_leading_pair(values + (size_t)k * parts->n, parts->n, !sum.is_complex,
                                  &waves[first + k]);
            if (size > 1 && isnan(waves[first + k].exponent))
                find_exact_waves(method, parts, &waves[first + k], 1);
        }
        scratch_release(mark);
    }
}
