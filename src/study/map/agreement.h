/* Analytic values against observed ones, cell by cell. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "numerics/point/verdict.h"

enum comparison {
    COMPARE_VERDICT, /* rho against a verdict */
    COMPARE_GROWTH,  /* a step's factor against observed growth: are they on the same side of 1? */
    COMPARE_VALUE    /* two values of one quantity */
};

/* A cell's outcome is its verdict, or one of these. */
enum {
    OUTCOME_IN_BAND = VERDICTS, /* the two differ, where the analytic value is within the band of 1 */
    OUTCOME_DISAGREES,
    OUTCOMES
};

/* Disagreement is excused where the analytic value is this near to 1. */
#define DEFAULT_BAND 0.01
#define BAND_WITH_SQUARING 1e-6

/* A factor counts as growth above this, since many modes are exactly neutral. */
#define NEUTRAL_GROWTH (1 + 1e-9)

/* COMPARE_VALUE's tolerance: relative, or absolute. */
#define VALUE_TOLERANCE 1e-6
#define VALUE_FLOOR 1e-9

enum {
    WORST_CELLS = 5
};

struct cell_report {
    double x, y, analytic, observed;
    double badness;
};

struct tally {
    int64_t cells;
    int64_t outcomes[OUTCOMES];
    int64_t undecided_outside_band;
    int64_t observed_good;                 /* converging, or not growing */
    double largest_gap;                    /* between two values, relative */
    struct cell_report worst[WORST_CELLS]; /* disagreeing cells, worst first */
    int worst_count;
};

/* What was seen at the cell. For a step, CONVERGES stands for no growth. */
stabmap_verdict verdict_of(enum comparison comparison, const struct cell_report *cell);

/* Between a cell's two values, as COMPARE_VALUE sets it against VALUE_TOLERANCE. */
double value_gap(const struct cell_report *cell);

/* Compares one cell's two values, counts it and returns its outcome. */
int tally_add(struct tally *tally, enum comparison comparison, double band, struct cell_report cell);

/* The sum does not depend on the order of merging. */
void tally_merge(struct tally *into, const struct tally *from);

int64_t tally_agree(const struct tally *tally);
int64_t tally_disagree(const struct tally *tally);

/* Every cell that has no answer to compare: undecided, singular, overflowed, or with a failed inner solve. */
int64_t tally_undecided(const struct tally *tally);

/* Some cell was decided, and none disagrees outside the band. */
bool tally_passes(const struct tally *tally);
