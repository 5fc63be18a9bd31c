#include "study/design/design.h"

#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "base/threads.h"
#include "base/words.h"
#include "engine/model/rounding.h"
#include "engine/search/max_dt.h"
#include "numerics/scheme/qdelta.h"

/* Many starts get a short descent on a p-norm of the objective, with a small p. The better ones go on to a
 * larger p and more samples. */
static const struct stage {
    int share; /* one in so many of the starts takes part */
    double power;
    int evaluations, rounds;
    bool adds_maxima;
} stages[] = {
    {1, 16, 120, 1, false},  {3, 50, 150, 2, true},    {8, 200, 200, 3, true},
    {24, 600, 200, 4, true}, {24, 5000, 200, 4, true},
};

enum {
    MAX_STARTS = 48,
    FINALISTS = 2,
    EFFORT = 48 * 12 * 9, /* starts times unknowns times the square of the substeps */
    REPAIRS = 6           /* of a finalist that fails a condition between the samples */
};

/* A start takes about this many times as long on a long spectrum, so there are fewer. */
#define COST_OF_MANY_ROWS 2.5

/* A finalist is also repaired if its worst value is this share above that on its samples. */
#define SURPRISE 2e-3

/* Entries are rounded to so many decimals, so that the file is short and says all. */
#define DECIMALS 1e10

stabmap_status objectives_find(const struct design_request *request, const stabmap_scheme *scheme,
                               enum effort effort, struct objectives *objectives)
{
    for (int which = 0; which < OBJECTIVES; which++) {
        const struct criterion criterion = objective_criterion(request, scheme, which);
        struct worst *worst = &objectives->of[which];
        *worst = (struct worst){.value = NAN};
        if (which != OBJECTIVE_RHO && design_objective(request) == OBJECTIVE_RHO)
            continue;
        TRY(worst_at(&criterion, &request->rates, request->dt, effort, NULL, worst));
        worst->at.of[PARAM_DT] = request->dt;
        criterion_locate(&criterion, &worst->at);
        const struct cells cells = cells_around(&worst->at, 1);
        if (isfinite(worst->value) && which != OBJECTIVE_GROWTH) /* which has the digits of a small value */
            evaluate(&criterion.method, criterion.quantity, &cells, &worst->value);
        if (which == OBJECTIVE_RHO)
            estimate_errors(&criterion.method, &(struct request){.quantity = QUANTITY_RHO}, &cells,
                            &worst->value, &objectives->rho_error);
    }
    return STABMAP_OK;
}

bool with_named_t(const struct design_request *request, const struct named_qdelta *qdelta,
                  stabmap_scheme *scheme)
{
    *scheme = *request->method.scheme;
    const bool exists =
        !scheme_set_qdelta(scheme, DIFFUSION, qdelta) && !scheme_set_qdelta(scheme, REACTION, qdelta);
    scheme_name_by_parts(scheme);
    return exists;
}

/* Finds the first condition that the worst values break, if any. */
static struct flaw flaw_at_step(const struct design_request *request, const struct objectives *objectives)
{
    const bool of_rho = design_objective(request) == OBJECTIVE_RHO;
    const struct criterion growth = objective_criterion(request, request->method.scheme, OBJECTIVE_GROWTH);
    if (!(objectives->of[OBJECTIVE_RHO].value < (of_rho ? INFINITY : 1)))
        return (struct flaw){FLAW_DIVERGES, objectives->of[OBJECTIVE_RHO].at};
    if (!of_rho && !(objectives->of[OBJECTIVE_GROWTH].value <= criterion_value(&growth, 0)))
        return (struct flaw){FLAW_GROWS, objectives->of[OBJECTIVE_GROWTH].at};
    return (struct flaw){NO_FLAW};
}

/* Examines the scheme thoroughly, and keeps it if it is better than the design so far. */
static stabmap_status enter(const struct design_request *request, const stabmap_scheme *scheme,
                            struct design *design, struct objectives *objectives, struct flaw *flaw)
{
    const enum objective objective = design_objective(request);
    TRY(objectives_find(request, scheme, RANDOM_STARTS, objectives));
    *flaw = flaw_at_step(request, objectives);
    if (flaw->kind == NO_FLAW &&
        objective != OBJECTIVE_RHO) { /* as in max-dt, no smaller step may grow either */
        const struct criterion growth = objective_criterion(request, scheme, OBJECTIVE_GROWTH);
        struct limit limit;
        TRY(max_dt_within(&(struct domain){&growth, &request->rates, 0, request->dt}, 0, &limit));
        if (limit.dt < request->dt)
            *flaw = (struct flaw){FLAW_GROWS_AT_SMALLER_STEP, limit.at};
    }
    const bool holds = flaw->kind == NO_FLAW;
    if (holds != design->found
            ? holds
            : !(objectives->of[objective].value >= design->objectives.of[objective].value)) {
        design->found = holds;
        design->scheme = *scheme;
        design->objectives = *objectives;
        design->flaw = *flaw;
    }
    return STABMAP_OK;
}

static stabmap_status enter_finalist(struct optimiser *optimiser, struct design *design)
{
    const struct stage *last = &stages[COUNT(stages) - 1];
    for (int repair = 0; repair <= REPAIRS; repair++) {
        stabmap_scheme rounded = optimiser->scheme;
        struct objectives objectives;
        struct flaw flaw;
        for (int part = DIFFUSION; part < PARTS; part++)
            for (int k = 0; k < MAX_NODES * MAX_NODES; k++) {
                double *entry = &rounded.t.of[part][k / MAX_NODES][k % MAX_NODES];
                *entry = round(*entry * DECIMALS) / DECIMALS + 0.0;
            }
        TRY(enter(optimiser->request, &rounded, design, &objectives, &flaw));
        const struct worst *worst = &objectives.of[design_objective(optimiser->request)];
        const bool surprised = log(worst->value) > optimiser->score + SURPRISE;
        if ((flaw.kind == NO_FLAW && !surprised) || repair == REPAIRS)
            break;
        if (flaw.kind == FLAW_GROWS_AT_SMALLER_STEP)
            flaw.at.of[PARAM_DT] = fmin(1.05 * flaw.at.of[PARAM_DT], optimiser->request->dt);
        optimiser_add_sample(optimiser, flaw.kind == NO_FLAW ? &worst->at : &flaw.at);
        TRY(optimiser_add_maxima(optimiser));
        TRY(optimiser_descend(optimiser, last->power * (2 << repair), last->evaluations));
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
    const enum objective objective = design_objective(request);
    for (const struct named_qdelta *qdelta = qdelta_table; qdelta->name && design->baselines < MAX_BASELINES;
         qdelta++) {
        stabmap_scheme scheme;
        if (!qdelta->description || !with_named_t(request, qdelta, &scheme))
            continue;
        struct baseline *baseline = &design->baseline[design->baselines++];
        baseline->qdelta = qdelta;
        TRY(objectives_find(request, &scheme, REPRESENTATIVE_ROWS, &baseline->objectives));
        baseline->flaw = request->diagonal && !is_diagonal(&scheme)
                             ? (struct flaw){FLAW_NOT_DIAGONAL}
                             : flaw_at_step(request, &baseline->objectives);
        if (baseline->flaw.kind == NO_FLAW && (!design->found || baseline->objectives.of[objective].value <
                                                                     design->objectives.of[objective].value))
            TRY(enter(request, &scheme, design, &baseline->objectives, &baseline->flaw));
        progress_pulse();
    }
    return STABMAP_OK;
}

/* The first starts are the named T that are implicit. The rest are random perturbations of the first two,
 * which grow from one start to the next.
 */
static stabmap_status start_all(const struct design_request *request, struct optimiser **optimisers,
                                int count)
{
    static const char *const triangular[] = {"lu", "be", "min-sr-s", "trap", "lu2", "gs"},
                             *const diagonal[] = {"min-sr-s", "lu", "iepar", "min-sr-ns", "qpar", "be"};
    stabmap_scheme named;
    for (int i = 0; i < count; i++) {
        const int choice = i < COUNT(triangular) ? i : i % 4 == 3;
        const char *name = (request->diagonal ? diagonal : triangular)[choice];
        optimisers[i] = malloc(sizeof **optimisers);
        if (!optimisers[i])
            return OUT_OF_MEMORY();
        if (i == 0)
            TRY(optimiser_start(optimisers[0], request));
        else
            *optimisers[i] = *optimisers[0];
        with_named_t(request, &qdelta_table[find_name(name, (struct words)NAMES(qdelta_table))], &named);
        optimiser_adopt(optimisers[i], &named, i < COUNT(triangular) ? 0 : 0.2 + 0.7 * i / count,
                        (uint32_t)i);
    }
    return STABMAP_OK;
}

static stabmap_status advance(struct optimiser *optimiser, const struct stage *stage)
{
    for (int round = 0; round < stage->rounds; round++) {
        if (stage->adds_maxima)
            TRY(optimiser_add_maxima(optimiser));
        TRY(optimiser_descend(optimiser, stage->power, stage->evaluations));
    }
    progress_add(stage->rounds);
    return stage->adds_maxima ? optimiser_add_maxima(optimiser) : STABMAP_OK;
}

static int taking_part(const struct stage *stage, int starts)
{
    return starts / stage->share > FINALISTS ? starts / stage->share : FINALISTS;
}

static stabmap_status search(const struct design_request *request, struct optimiser **optimisers, int starts,
                             struct design *design)
{
    int total = 0;
    for (const struct stage *stage = stages; stage < stages + COUNT(stages); stage++)
        total += taking_part(stage, starts) * stage->rounds;
    progress_start(total);
    TRY(start_all(request, optimisers, starts));
    for (const struct stage *stage = stages; stage < stages + COUNT(stages); stage++) {
        const int count = taking_part(stage, starts);
        int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) reduction(+ : failures)
        for (int i = 0; i < count; i++)
            failures += advance(optimisers[i], stage) != STABMAP_OK;
        TRY(call_status(request->method.call));
        if (failures)
            return OUT_OF_MEMORY();
        /* An insertion sort, which keeps equal scores in their order. */
        for (int i = 1; i < count; i++)
            for (int k = i; k > 0 && optimisers[k]->score < optimisers[k - 1]->score; k--) {
                struct optimiser *better = optimisers[k];
                optimisers[k] = optimisers[k - 1];
                optimisers[k - 1] = better;
            }
    }
    for (int i = 0; i < FINALISTS && !design->found; i++)
        TRY(enter_finalist(optimisers[i], design));
    return enter_named(request, design);
}

stabmap_status design_check_size(const struct design_request *request)
{
    const struct model *model = request->method.model;
    const int rows = model->variables * request->method.scheme->rule.substeps;
    if (rows > MAX_DESIGN_ROWS || request->rates.states > MAX_DESIGN_STATES)
        return BAD_INPUT(
            "a design takes up to %d variables times substeps, and %d states, where this has %d and %d; "
            "give fewer",
            MAX_DESIGN_ROWS, MAX_DESIGN_STATES, rows, model->states);
    return STABMAP_OK;
}

stabmap_status design_find(const struct design_request *request, struct design *design)
{
    const int substeps = request->method.scheme->rule.substeps,
              cost = substeps * substeps * substeps * (request->diagonal ? 2 : substeps + 1);
    const double effort = EFFORT * design_budget(request) / (has_many_rows(request) ? COST_OF_MANY_ROWS : 1);
    const int starts = (int)fmin(MAX_STARTS, fmax(2 * FINALISTS, effort / cost));
    struct optimiser *optimisers[MAX_STARTS] = {NULL};
    memset(design, 0, sizeof *design);
    design->objectives.of[design_objective(request)].value = NAN;
    const stabmap_status status = search(request, optimisers, starts, design);
    for (int i = 0; i < starts; i++)
        free(optimisers[i]);
    return status ? status : call_status(request->method.call);
}
