/* Round ticks whose labels do not collide. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/markup.h"
#include "present/plot/text.h"

enum {
    MAX_TICKS = 24,
    MAX_MINOR_TICKS = 200
};

struct ticks {
    int count, minor_count;
    double position[MAX_TICKS], minor[MAX_MINOR_TICKS]; /* from 0 to 1 */
    struct phrase label[MAX_TICKS];
    double widest;
    double overhang[2]; /* of the labels of a horizontal axis, past its two ends */
};

void ticks_choose(struct ticks *ticks, const struct plot_axis *axis, struct type type, double length,
                  bool horizontal);
