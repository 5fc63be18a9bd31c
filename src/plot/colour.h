/* Colours that stay apart for colour-blind readers, and in grey. */
#pragma once

#include "plot/figure.h"

/* Each rises evenly in lightness. The diverging one is blue below its muted centre, and warm above. */
void ramp_diverging(rgb palette[RAMP]);
void ramp_sequential(rgb palette[RAMP]);

/* Pens that differ in both colour and dashes. */
struct pen series_pen(int index, bool with_markers);
