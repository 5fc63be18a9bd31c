#include "problem/cvode.h"

#include <cvode/cvode.h>
#include <cvode/cvode_diag.h>
#include <nvector/nvector_serial.h>
#include <string.h>

/* SUNDIALS 6 introduced contexts, and 7 changed how they are made and how errors are silenced. */
#if SUNDIALS_VERSION_MAJOR >= 6
#define IN_CONTEXT(cvode) , (cvode)->context
#else
#define IN_CONTEXT(cvode)
#endif

enum {
    MOST_STEPS = 200000,
    STIFF = 30 /* reaction times in a substep, past which BDF takes over from Adams */
};

struct cvode {
#if SUNDIALS_VERSION_MAJOR >= 6
    SUNContext context;
#endif
    void *solver[2]; /* Adams and BDF */
    N_Vector u;
    int count, first;
    const struct sites *sites;
    const struct substep *substep;
};

static int slope(double s, N_Vector u, N_Vector out, void *data)
{
    const struct cvode *cvode = data;
    const struct sites *sites = cvode->sites;
    const struct substep *substep = cvode->substep;
    const double *value = N_VGetArrayPointer(u);
    double *to = N_VGetArrayPointer(out), total = 0;
    struct phase phase = {0};
    for (int i = 0, site = cvode->first; i < cvode->count; i++, site++) {
        double forcing = 0;
        for (int k = substep->terms - 1; k >= 0; k--)
            forcing = forcing * s + substep->forcing[(size_t)k * sites->size + site];
        phase_update(&phase, sites, substep->tau + s * substep->h, site);
        to[i] = forcing + substep->h * sites->rate[site] * reaction_value(sites->law, phase.cosine, value[i]);
        total += to[i];
    }
    return !isfinite(total); /* asks for a shorter step */
}

static void require(bool allocated)
{
    if (!allocated)
        g_error("CVODE failed to allocate");
}

static void release(void *solvers)
{
    struct cvode *cvode = solvers;
    CVodeFree(&cvode->solver[0]);
    CVodeFree(&cvode->solver[1]);
    N_VDestroy(cvode->u);
#if SUNDIALS_VERSION_MAJOR >= 6
    SUNContext_Free(&cvode->context);
#endif
    g_free(cvode);
}

struct cvode *cvode_new(Pool *pool, int count)
{
    struct cvode *cvode = g_new0(struct cvode, 1);
    cvode->count = count;
#if SUNDIALS_VERSION_MAJOR >= 7
    require(SUNContext_Create(SUN_COMM_NULL, &cvode->context) == 0);
    SUNContext_ClearErrHandlers(cvode->context);
#elif SUNDIALS_VERSION_MAJOR == 6
    require(SUNContext_Create(NULL, &cvode->context) == 0);
#endif
    cvode->u = N_VNew_Serial(count IN_CONTEXT(cvode));
    require(cvode->u != NULL);
    return pool_keep(pool, cvode, release);
}

static void *start_solver(struct cvode *cvode, bool stiff)
{
    void *solver = cvode->solver[stiff];
    if (solver) {
        CVodeReInit(solver, 0, cvode->u);
    } else {
        solver = cvode->solver[stiff] = CVodeCreate((stiff ? CV_BDF : CV_ADAMS)IN_CONTEXT(cvode));
        require(solver && CVodeInit(solver, slope, 0, cvode->u) == CV_SUCCESS &&
                CVDiag(solver) == CVDIAG_SUCCESS);
#if SUNDIALS_VERSION_MAJOR < 7
        CVodeSetErrFile(solver, NULL);
#endif
        CVodeSetUserData(solver, cvode);
        CVodeSetMaxHnilWarns(solver, -1);
        CVodeSStolerances(solver, CVODE_TOLERANCE, CVODE_TOLERANCE / 10);
    }
    CVodeSetStopTime(solver, 1);
    return solver;
}

/* Whether some site is beyond saving at time s. */
static enum fault runaway(const struct cvode *cvode, const double *u, double s)
{
    const struct sites *sites = cvode->sites;
    const struct substep *substep = cvode->substep;
    for (int i = 0, site = cvode->first; i < cvode->count; i++, site++) {
        if (fabs(u[i]) <= 8)
            continue;
        double forcing = 0;
        for (int k = 0; k < substep->terms; k++)
            forcing += fabs(substep->forcing[(size_t)k * sites->size + site]);
        if (reaction_escapes(sites->law, substep->h * sites->rate[site], forcing, u[i], 1 - s))
            return FAULT_BLOW_UP;
        if (!(fabs(u[i]) < 1e280))
            return FAULT_OVERFLOW;
    }
    return FAULT_NONE;
}

enum fault cvode_integrate(struct cvode *cvode, const struct sites *sites, const struct substep *substep,
                           int first, double *u)
{
    cvode->sites = sites;
    cvode->substep = substep;
    cvode->first = first;
    double *value = N_VGetArrayPointer(cvode->u), fastest = 0, s = 0;
    for (int i = 0; i < cvode->count; i++) {
        value[i] = u[i];
        fastest = fmax(fastest, fabs(substep->h * sites->rate[first + i]) *
                                    fmax(0.25, fabs(reaction_slope(sites->law, 1, u[i]))));
    }
    void *solver = start_solver(cvode, fastest > STIFF);
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        const enum fault lost = runaway(cvode, value, s);
        if (lost)
            return lost;
        const int flag = CVode(solver, 1, cvode->u, &s, CV_ONE_STEP);
        if (flag < 0)
            break;
        if (flag == CV_TSTOP_RETURN) {
            memcpy(u, value, (size_t)cvode->count * sizeof *u);
            return FAULT_NONE;
        }
    }
    return FAULT_NO_SOLUTION;
}
