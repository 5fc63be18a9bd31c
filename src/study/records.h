/* The parts that several results share. */
#pragma once

#include "base/record.h"
#include "engine/model/model.h"

/* The parameters that the model has. A grid's own units count, whether or not they were given. */
void record_point(Record *record, const struct model *model, const struct point *point);

/* The solves of a step, by their kind. They do not apply to sweeps that go on to the fixed point. */
void record_work(Record *record, const stabmap_scheme *scheme, int sweeps);
