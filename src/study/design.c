#include "study/design.h"

#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "base/threads.h"
#include "base/words.h"
#include "scan/rounding.h"
#include "scheme/qdelta.h"
#include "search/max_dt.h"

/* Many starts get a short descent on a soft norm. The better ones go on to sharper norms and more samples. */
static const struct stage {
    int share; /* one in so many of the starts takes part */
    double power;
    int evaluations, rounds;
    bool learns;
} stages[] = {
    {1, 16, 120, 1, false},  {3, 50, 150, 2, true},    {8, 200, 200, 3, true},
    {24, 600, 200, 4, true}, {24, 5000, 200, 4, true},
};

enum {
    MOST_STARTS = 48,
    FINALISTS = 2,
    EFFORT = 48 * 12 * 9, /* starts times unknowns times the square of the substeps */
    REPAIRS = 6           /* of a finalist that fails a condition between the samples */
};

/* A finalist is also repaired if its worst value is this share above that on its samples. */
#define SURPRISE 2e-3

/* Entries are rounded to so many decimals, so that the file is short and says all. */
#define DECIMALS 1e10

stabmap_status merits_find(const struct design_request *request, const stabmap_scheme *scheme,
                           enum effort effort, struct merits *merits)
{
    for (int merit = 0; merit < MERITS; merit++) {
        const struct criterion criterion = merit_criterion(request, scheme, merit);
        struct worst *worst = &merits->of[merit];
        *worst = (struct worst){.value = NAN};
        if (merit != MERIT_RHO && design_objective(request) == MERIT_RHO)
            continue;
        TRY(worst_at(&criterion, &request->rates, request->dt, effort, NULL, worst));
        const struct cells cells = cells_around(&worst->at, 1);
        if (isfinite(worst->value) && merit != MERIT_GROWTH) /* which has the digits of a small value */
            evaluate(&criterion.method, criterion.quantity, &cells, &worst->value);
        if (merit == MERIT_RHO)
            estimate_errors(&criterion.method, QUANTITY_RHO, &cells, &worst->value, &merits->rho_error);
    }
    return STABMAP_OK;
}

bool with_named_t(const struct design_request *request, const struct qdelta *qdelta, stabmap_scheme *scheme)
{
    *scheme = *request->method.scheme;
    const bool exists =
        !scheme_set_qdelta(scheme, DIFFUSION, qdelta) && !scheme_set_qdelta(scheme, REACTION, qdelta);
    scheme_name_by_parts(scheme);
    return exists;
}

/* Finds the first condition that the merits break, if any. */
static struct flaw flaw_at_step(const struct design_request *request, const struct merits *merits)
{
    const bool of_rho = design_objective(request) == MERIT_RHO;
    const struct criterion growth = merit_criterion(request, request->method.scheme, MERIT_GROWTH);
    if (!(merits->of[MERIT_RHO].value < (of_rho ? INFINITY : 1)))
        return (struct flaw){FLAW_DIVERGES, merits->of[MERIT_RHO].at};
    if (!of_rho && !(merits->of[MERIT_GROWTH].value <= criterion_value(&growth, 0)))
        return (struct flaw){FLAW_GROWS, merits->of[MERIT_GROWTH].at};
    return (struct flaw){NO_FLAW};
}

/* Examines the scheme thoroughly, and keeps it if it is better than the design so far. */
static stabmap_status enter(const struct design_request *request, const stabmap_scheme *scheme,
                            struct design *design, struct merits *merits, struct flaw *flaw)
{
    const enum merit objective = design_objective(request);
    TRY(merits_find(request, scheme, RANDOM_STARTS, merits));
    *flaw = flaw_at_step(request, merits);
    if (flaw->kind == NO_FLAW && objective != MERIT_RHO) { /* as in max-dt, no smaller step may grow either */
        const struct criterion growth = merit_criterion(request, scheme, MERIT_GROWTH);
        struct limit limit;
        TRY(max_dt_within(&(struct domain){&growth, &request->rates, 0, request->dt}, &limit));
        if (limit.dt < request->dt)
            *flaw = (struct flaw){FLAW_GROWS_AT_SMALLER_STEP, limit.at};
    }
    const bool holds = flaw->kind == NO_FLAW;
    if (holds != design->found ? holds
                               : !(merits->of[objective].value >= design->merits.of[objective].value)) {
        design->found = holds;
        design->scheme = *scheme;
        design->merits = *merits;
        design->flaw = *flaw;
    }
    return STABMAP_OK;
}

static stabmap_status enter_finalist(struct tuner *tuner, struct design *design)
{
    const struct stage *last = &stages[COUNT(stages) - 1];
    for (int repair = 0; repair <= REPAIRS; repair++) {
        stabmap_scheme rounded = tuner->scheme;
        struct merits merits;
        struct flaw flaw;
        for (int part = DIFFUSION; part < PARTS; part++)
            for (int k = 0; k < MAX_NODES * MAX_NODES; k++) {
                double *entry = &rounded.t.of[part][k / MAX_NODES][k % MAX_NODES];
                *entry = round(*entry * DECIMALS) / DECIMALS + 0.0;
            }
        TRY(enter(tuner->request, &rounded, design, &merits, &flaw));
        const struct worst *worst = &merits.of[design_objective(tuner->request)];
        const bool surprised = log(worst->value) > tuner->score + SURPRISE;
        if ((flaw.kind == NO_FLAW && !surprised) || repair == REPAIRS)
            break;
        if (flaw.kind == FLAW_GROWS_AT_SMALLER_STEP)
            flaw.at.of[PARAM_DT] = fmin(1.05 * flaw.at.of[PARAM_DT], tuner->request->dt);
        tuner_add_sample(tuner, flaw.kind == NO_FLAW ? &worst->at : &flaw.at);
        TRY(tuner_learn(tuner));
        TRY(tuner_descend(tuner, last->power * (2 << repair), last->evaluations));
    }
    return STABMAP_OK;
}

static bool is_diagonal(const stabmap_scheme *scheme)
{
    for (int m = 2; m <= scheme->rule.substeps; m++)
        for (int j = 1; j < m; j++)
            if (scheme->t.of[DIFFUSION][m][j] != 0)
                return false;
    return true;
}

/* Grades each named T, and lets any that is no worse than the design compete with it. */
static stabmap_status enter_named(const struct design_request *request, struct design *design)
{
    const enum merit objective = design_objective(request);
    for (const struct qdelta *qdelta = qdelta_table; qdelta->name && design->baselines < MAX_BASELINES;
         qdelta++) {
        stabmap_scheme scheme;
        if (!qdelta->description || !with_named_t(request, qdelta, &scheme))
            continue;
        struct baseline *baseline = &design->baseline[design->baselines++];
        baseline->qdelta = qdelta;
        TRY(merits_find(request, &scheme, REPRESENTATIVE_ROWS, &baseline->merits));
        baseline->flaw = request->diagonal && !is_diagonal(&scheme)
                             ? (struct flaw){FLAW_NOT_DIAGONAL}
                             : flaw_at_step(request, &baseline->merits);
        if (baseline->flaw.kind == NO_FLAW &&
            (!design->found || baseline->merits.of[objective].value < design->merits.of[objective].value))
            TRY(enter(request, &scheme, design, &baseline->merits, &baseline->flaw));
        progress_pulse();
    }
    return STABMAP_OK;
}

/* Each named T that has solves comes first, and then the first of them again and again, ever more scattered.
 */
static stabmap_status start_all(const struct design_request *request, struct tuner **tuners, int count)
{
    static const char *const triangular[] = {"lu", "be", "min-sr-s", "trap", "lu2", "gs"},
                             *const diagonal[] = {"min-sr-s", "lu", "iepar", "min-sr-ns", "qpar", "be"};
    stabmap_scheme named;
    for (int i = 0; i < count; i++) {
        const int choice = i < COUNT(triangular) ? i : i % 4 == 3;
        const char *name = (request->diagonal ? diagonal : triangular)[choice];
        tuners[i] = malloc(sizeof **tuners);
        if (!tuners[i])
            return OUT_OF_MEMORY();
        if (i == 0)
            TRY(tuner_start(tuners[0], request));
        else
            *tuners[i] = *tuners[0];
        with_named_t(request, &qdelta_table[find_name(name, (struct words)NAMES(qdelta_table))], &named);
        tuner_adopt(tuners[i], &named, i < COUNT(triangular) ? 0 : 0.2 + 0.7 * i / count, (uint32_t)i);
    }
    return STABMAP_OK;
}

static stabmap_status advance(struct tuner *tuner, const struct stage *stage)
{
    for (int round = 0; round < stage->rounds; round++) {
        if (stage->learns)
            TRY(tuner_learn(tuner));
        TRY(tuner_descend(tuner, stage->power, stage->evaluations));
    }
    progress_add(stage->rounds);
    return stage->learns ? tuner_learn(tuner) : STABMAP_OK;
}

static int taking_part(const struct stage *stage, int starts)
{
    return starts / stage->share > FINALISTS ? starts / stage->share : FINALISTS;
}

static stabmap_status search(const struct design_request *request, struct tuner **tuners, int starts,
                             struct design *design)
{
    int total = 0;
    for (const struct stage *stage = stages; stage < stages + COUNT(stages); stage++)
        total += taking_part(stage, starts) * stage->rounds;
    progress_start(total);
    TRY(start_all(request, tuners, starts));
    for (const struct stage *stage = stages; stage < stages + COUNT(stages); stage++) {
        const int count = taking_part(stage, starts);
        int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) reduction(+ : failures)
        for (int i = 0; i < count; i++)
            failures += advance(tuners[i], stage) != STABMAP_OK;
        TRY(check_interrupt(&request->method));
        if (failures)
            return OUT_OF_MEMORY();
        /* An insertion sort, which keeps equal scores in their order. */
        for (int i = 1; i < count; i++)
            for (int k = i; k > 0 && tuners[k]->score < tuners[k - 1]->score; k--) {
                struct tuner *better = tuners[k];
                tuners[k] = tuners[k - 1];
                tuners[k - 1] = better;
            }
    }
    for (int i = 0; i < FINALISTS && !design->found; i++)
        TRY(enter_finalist(tuners[i], design));
    return enter_named(request, design);
}

stabmap_status design_find(const struct design_request *request, struct design *design)
{
    const int substeps = request->method.scheme->rule.substeps,
              cost = substeps * substeps * substeps * (request->diagonal ? 2 : substeps + 1);
    const int starts = (int)fmin(MOST_STARTS, fmax(2 * FINALISTS, (double)EFFORT / cost));
    struct tuner *tuners[MOST_STARTS] = {NULL};
    memset(design, 0, sizeof *design);
    design->merits.of[design_objective(request)].value = NAN;
    const stabmap_status status = search(request, tuners, starts, design);
    for (int i = 0; i < starts; i++)
        free(tuners[i]);
    return status;
}
