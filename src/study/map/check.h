/* The analytic path against the observed one, over a plane. */
#pragma once

#include "base/record.h"
#include "study/map/plane.h"
#include "study/map/raster.h"

/* The cells each way of a map or a check, unless it has many cases or expensive cells. */
enum {
    USUAL_CELLS = 512
};

/* It sets rho against the verdict, or with `of_steps` the amplification against that of real steps. */
struct raster check_raster(const struct plane *plane, const struct window *window, bool of_steps,
                           double band);

void record_tally(Record *record, const struct tally *tally);

/* The tally, and whether it passes. */
void record_check(Record *record, const struct raster *raster, const struct counts *counts);
