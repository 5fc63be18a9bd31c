/* A variable's share of a mode is its participation factor: the product of its entries in the left and the
 * right eigenvector, which is its entry on the diagonal of the mode's spectral projector. Unlike an entry of
 * the right eigenvector alone, it does not depend on the variables' units. */
#include "engine/model/system/cause.h"

#include "engine/model/system/analytic.h"
#include "engine/model/system/modes.h"
#include "numerics/dense/eigen.h"

/* Eigenvalues within this share of the largest count as copies of it. */
#define COPIES 1e-8

struct task {
    const struct method *method;
    const struct request *request;
    const struct point *point;
    double *shares; /* not yet scaled to add up to 1 */
};

/* Each mode of n scalar problems is one variable. */
static void share_among_scalars(const struct task *task, const struct parts *parts)
{
    double *values = SCRATCH(double, count_modes(task->method, task->request));
    const struct mode_cell cell = {
        .parts = parts, .theta = task->point->of[PARAM_WAVENUMBER], .values = values};
    find_modes(task->method, task->request, NULL, &cell, 1);
    for (int i = 0; i < parts->n; i++) /* one variable has no value beside the quantity's own */
        task->shares[i] = parts->n == 1 || values[1 + i] >= values[0] * (1 - COPIES);
}

/* Near an eigenvalue x, the resolvent (P - z I)^-1 is the spectral projector over x - z, and little else. */
static void find_shares(void *context)
{
    const struct task *task = context;
    const struct method *method = task->method;
    struct parts parts;
    parts_at(method->model->data, method->scheme, task->point, 0, &parts);
    if (is_scalar_problem(method, task->request)) {
        share_among_scalars(task, &parts);
        return;
    }
    parts_add_tails(method->scheme, 0, &parts);
    struct matrix m = method_matrix(method, task->request, &parts, &task->point->of[PARAM_WAVENUMBER], 1);
    const double complex *values = eigenvalues_of(&m, &parts.structure, 0);
    double complex largest = values[0];
    for (int i = 1; i < m.rows; i++)
        largest = cabs(values[i]) > cabs(largest) ? values[i] : largest;
    matrix_add_identity(&m, -largest * (1 + COPIES));
    const struct matrix resolvent = matrix_inverse(&m);
    for (int i = 0; i < parts.n; i++) {
        double complex sum = 0; /* over the nodes, or the solution and the reaction's integrals */
        for (int row = i; row < m.rows; row += parts.n)
            sum += matrix_at(&resolvent, row, row);
        task->shares[i] = cabs(sum);
    }
}

bool system_share_mode(const struct method *method, const struct request *request, const struct point *point,
                       double *shares)
{
    struct task task = {.method = method, .request = request, .point = point, .shares = shares};
    double sum = 0;
    if (!scratch_run(method->call, find_shares, &task))
        return false;
    for (int i = 0; i < method->model->variables; i++)
        sum += shares[i];
    for (int i = 0; i < method->model->variables; i++)
        shares[i] /= sum;
    return sum > 0 && isfinite(sum);
}

double system_advection_alone(const struct method *method, const struct request *request,
                              const struct point *point)
{
    const struct system *own = method->model->data;
    struct system system = {.mesh = {.advection = own->mesh.advection,
                                     .diffusion = own->mesh.diffusion,
                                     .gives = {[PARAM_DX] = true, [PARAM_DT] = true}}};
    mesh_set_velocity(&system.mesh, point->of[PARAM_VELOCITY], point->of[PARAM_VELOCITY]);
    system_finish(&system);
    struct model model = *method->model;
    struct method alone = *method;
    model.data = &system;
    model.variables = model.states = 1;
    alone.model = &model;
    const struct point bare = {{[PARAM_DT] = point->of[PARAM_DT],
                                [PARAM_DX] = point->of[PARAM_DX],
                                [PARAM_WAVENUMBER] = point->of[PARAM_WAVENUMBER]}};
    return evaluate_request_at(&alone, request, &bare);
}
