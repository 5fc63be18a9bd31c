/* The worst wave on a grid. docs/method.md describes the search. */
#pragma once

#include "base/maximise.h"
#include "numerics/system/parts.h"
#include "numerics/system/wave.h"

/* The wave of the largest value, or any whose value is not finite. Only within scratch_run. */
struct sample worst_wave(const struct wave_function *function, const struct parts *parts);
