#include "cvode.h"

#include <cvode/cvode.h>
#include <cvode/cvode_diag.h>

#include "sundials.h"

enum {
    MAX_CVODE_STEPS = 200000,
    STIFF = 30 /* reaction times in a substep, past which BDF takes over from Adams */
};

struct site_ode {
    const struct sites *sites;
    const struct substep *substep;
    int site;
};

static double forcing_term(const struct site_ode *ode, int k)
{
    return ode->substep->forcing[(size_t)k * ode->sites->size + ode->site];
}

static int slope(double s, N_Vector u, N_Vector out, void *data)
{
    const struct site_ode *ode = data;
    const struct sites *sites = ode->sites;
    const struct substep *substep = ode->substep;
    const double t = sites->time + (substep->tau + s * substep->h) * sites->dt[ode->site];
    double sum =
        substep->h * sites->rate[ode->site] * reaction_value(sites->law, cos(t), *N_VGetArrayPointer(u));
    for (int k = 0; k < substep->terms; k++)
        sum += forcing_term(ode, k) * pow(s, k);
    *N_VGetArrayPointer(out) = sum;
    return !isfinite(sum); /* asks for a shorter step */
}

static enum fault run(void *solver, const struct site_ode *ode, N_Vector value)
{
    const double rate = ode->substep->h * ode->sites->rate[ode->site], *u = N_VGetArrayPointer(value);
    double s = 0, forcing = 0;
    for (int k = 0; k < ode->substep->terms; k++)
        forcing += fabs(forcing_term(ode, k));
    for (int steps = 0, flag = CV_SUCCESS; steps < MAX_CVODE_STEPS && flag >= 0; steps++) {
        if (reaction_escapes(ode->sites->law, rate, forcing, *u, 1 - s))
            return FAULT_BLOW_UP;
        flag = CVode(solver, 1, value, &s, CV_ONE_STEP);
        if (flag == CV_TSTOP_RETURN)
            return FAULT_NONE;
    }
    return FAULT_NO_SOLUTION;
}

enum fault cvode_integrate(const struct sites *sites, const struct substep *substep, int site, double *u)
{
    struct site_ode ode = {sites, substep, site};
    const double fastest =
        fabs(substep->h * sites->rate[site]) * fmax(0.25, fabs(reaction_slope(sites->law, 1, *u)));
    N_Vector value = N_VMake_Serial(1, u IN_CONTEXT);
    void *solver = CVodeCreate((fastest > STIFF ? CV_BDF : CV_ADAMS) IN_CONTEXT);
    CVodeInit(solver, slope, 0, value);
    CVDiag(solver);
    CVodeSetUserData(solver, &ode);
    CVodeSetMaxHnilWarns(solver, -1);
    CVodeSStolerances(solver, 1e-13, 1e-14);
    CVodeSetStopTime(solver, 1);
    const enum fault fault = run(solver, &ode, value);
    CVodeFree(&solver);
    N_VDestroy(value);
    return fault;
}
