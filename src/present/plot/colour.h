/* Colours that stay apart for colour-blind readers, and in grey. */
#pragma once

#include <stdbool.h>

#include "base/limits.h"
#include "present/plot/pen.h"

/* Each rises in lightness. The diverging one is for a log bar from `bottom` to 1 / bottom: blue below 1, and
 * then, after a jump in lightness, warm. */
void ramp_diverging(rgb palette[RAMP], double bottom);
void ramp_sequential(rgb palette[RAMP]);

/* For values of either sign: blue, white at 0, and orange. */
void ramp_signed(rgb palette[RAMP]);

/* Pens that differ in both colour and dashes. */
struct pen series_pen(int index, bool with_markers);
