/* Real fixed steps with ARKODE's ARKStep, on matrices that do not commute, against our amplification. */
#include "support.h"

#include <arkode/arkode_arkstep.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "numerics/scheme/runge_kutta.h"
#include "sundials.h"

/* SUNDIALS 6 renamed the tables, and 7.1 the functions that all steppers share. */
#if SUNDIALS_VERSION_MAJOR >= 6
#define TABLE(name) ARKODE_##name
#else
#define TABLE(name) name
#endif
#if SUNDIALS_VERSION_MAJOR * 100 + SUNDIALS_VERSION_MINOR >= 701
#define ARK(name) ARKode##name
#else
#define ARK(name) ARKStep##name
#endif

static const double matrices[PARTS][4] = {{0.3, -2, 1.5, -0.2}, {-40, 7, 0, -1}, {-2, 0, 11, -300}};

static int add_parts(int first, int last, N_Vector y, N_Vector out)
{
    N_VConst(0, out);
    for (int part = first; part <= last; part++)
        for (int k = 0; k < 4; k++)
            N_VGetArrayPointer(out)[k / 2] += matrices[part][k] * N_VGetArrayPointer(y)[k % 2];
    return 0;
}

static int explicit_part(double t, N_Vector y, N_Vector out, void *data)
{
    return add_parts(ADVECTION, ADVECTION, y, out);
}

static int implicit_part(double t, N_Vector y, N_Vector out, void *data)
{
    return add_parts(DIFFUSION, REACTION, y, out);
}

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *data, N_Vector a, N_Vector b,
                    N_Vector c)
{
    for (int k = 0; k < 4; k++)
        SUNDenseMatrix_Column(out, k % 2)[k / 2] = matrices[DIFFUSION][k] + matrices[REACTION][k];
    return 0;
}

static ARKodeButcherTable table_of(const stabmap_scheme *scheme, enum part part)
{
    const int stages = scheme->tableau.stages;
    ARKodeButcherTable table = ARKodeButcherTable_Alloc(stages, false);
    table->q = scheme->order;
    for (int i = 0; i < stages; i++) {
        table->b[i] = tableau_entry(&scheme->tableau, part, stages, i);
        for (int j = 0; j < stages; j++) {
            table->A[i][j] = tableau_entry(&scheme->tableau, part, i, j);
            table->c[i] += table->A[i][j];
        }
    }
    return table;
}

/* With ARKODE's own copy of the tables, if it has one. */
struct pair {
    const char *name;
    int implicit_table, explicit_table;
};

static void take_step(const struct pair *pair, double dt, double *values)
{
    const stabmap_scheme scheme = preset(pair->name);
    N_Vector y = N_VMake_Serial(2, values IN_CONTEXT);
    SUNMatrix matrix = SUNDenseMatrix(2, 2 IN_CONTEXT);
    SUNLinearSolver solver = SUNLinSol_Dense(y, matrix IN_CONTEXT);
    void *stepper = ARKStepCreate(explicit_part, implicit_part, 0, y IN_CONTEXT);
    ARKodeButcherTable implicit = table_of(&scheme, DIFFUSION), explicit = table_of(&scheme, ADVECTION);
    assert_ok(pair->implicit_table ? ARKStepSetTableNum(stepper, pair->implicit_table, pair->explicit_table)
                                   : ARKStepSetTables(stepper, scheme.order, 0, implicit, explicit));
    assert_ok(ARK(SetLinearSolver)(stepper, solver, matrix));
    assert_ok(ARK(SetJacFn)(stepper, jacobian));
    assert_ok(ARK(SetLinear)(stepper, 0));
    assert_ok(ARK(SetFixedStep)(stepper, dt));
    double reached = 0;
    assert_ok(ARK(Evolve)(stepper, dt, y, &reached, ARK_ONE_STEP));
    assert_close(reached, dt, 1e-15, 0);
    ARK(Free)(&stepper);
    ARKodeButcherTable_Free(implicit);
    ARKodeButcherTable_Free(explicit);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
}

static void steps_amplify_as_we_say(void **state)
{
    const struct pair pairs[] = {{"ars222"},
                                 {"ars443"},
                                 {"ark324", TABLE(ARK324L2SA_DIRK_4_2_3), TABLE(ARK324L2SA_ERK_4_2_3)},
                                 {"ark436", TABLE(ARK436L2SA_DIRK_6_3_4), TABLE(ARK436L2SA_ERK_6_3_4)},
                                 {"ark548", TABLE(ARK548L2SA_DIRK_8_4_5), TABLE(ARK548L2SA_ERK_8_4_5)}};
    const double steps[] = {0.01, 0.3, 5};
    stabmap_system *system = NULL;
    assert_ok(stabmap_system_new(&system));
    for (int part = 0; part < PARTS; part++)
        assert_ok(stabmap_system_set_matrix(system, "adr"[part], matrices[part], 2, 1, 0));
    for (int i = 0; i < COUNT(pairs); i++) {
        const stabmap_scheme scheme = preset(pairs[i].name);
        double ours[COUNT(steps)];
        assert_ok(stabmap_system_evaluate(&scheme, system, STABMAP_AMPLIFICATION, 1,
                                          &(stabmap_column){STABMAP_DT, steps, 1}, 1, COUNT(steps), ours));
        for (int k = 0; k < COUNT(steps); k++) {
            double first[] = {1, 0}, second[] = {0, 1};
            take_step(&pairs[i], steps[k], first);
            take_step(&pairs[i], steps[k], second);
            const double mean = (first[0] + second[1]) / 2,
                         determinant = first[0] * second[1] - first[1] * second[0];
            const double complex root = csqrt(mean * mean - determinant);
            set_context("%s with dt = %g", pairs[i].name, steps[k]);
            assert_close(ours[k], fmax(cabs(mean + root), cabs(mean - root)), 1e-9, 0);
        }
    }
    stabmap_system_free(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(steps_amplify_as_we_say)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
