/* The limits of one scheme over a set of rates, and all that is said of them. */
#pragma once

#include "base/record.h"
#include "engine/search/diagnosis.h"
#include "engine/search/practical.h"
#include "engine/search/worst_case.h"

/* In the units of progress, which are so fine that each of many rows can report parts of its own share. */
#define PROGRESS_OF_A_SEARCH ((int64_t)1 << 40)

struct max_dt_curves;

struct max_dt_answer {
    const struct criterion *criterion;
    struct limit limit;
    struct diagnosis diagnosis;
    struct limit practical; /* its dt is NaN where there is no such thing */
    struct diagnosis practical_diagnosis;
    struct worst worst; /* rho over all steps, if there is no limit; otherwise its value is NaN */
    double worst_error;
    int rank;

    double looser_margin; /* these two only if the margin sets the limit */
    struct limit looser_limit;
    bool roundoff_limited;      /* by an eigenvalue that is zero but for rounding */
    struct limit cleaned_limit; /* then, with all such taken as zero */
    int costed_sweeps;          /* those asked for, or as many as the scheme's order; -1 if that is unknown */
    struct work work;
    double solves_per_step, solves_per_time; /* NaN if unknown */

    double paired_dt;             /* what pairing the parts' eigenvalues would allow; NaN unless asked for */
    struct max_dt_curves *curves; /* only in the command */
};

/* For one scheme, which has rank 1. */
static inline struct max_dt_answer answer_start(const struct criterion *criterion)
{
    return (struct max_dt_answer){.criterion = criterion,
                                  .rank = 1,
                                  .looser_margin = NAN,
                                  .looser_limit.dt = NAN,
                                  .worst.value = NAN,
                                  .paired_dt = NAN};
}

/* The practical limit has rates of its own, since over a range of dx it may be least at another. */
stabmap_status answer_find(const struct rates *rates, const struct rates *practical_rates,
                           struct max_dt_answer *answer);

/* Under the keys of docs/cli.md, but for what only files and names can say. Variables are counted from 0. */
void record_answer(Record *record, const struct max_dt_answer *answer);
