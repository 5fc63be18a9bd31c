/* A set of scanned windows, with the curves that go on them: the result behind every kind of map. */
#pragma once

#include "base/curves.h"
#include "study/map/outlines.h"
#include "study/map/raster.h"

struct levels {
    int count;
    double at[MAX_CONTOURS];
};

struct listed_label {
    struct vertex at;
    const char *text; /* the user's own */
};

/* Where the listed points or eigenvalues lie. */
struct mark_set {
    double dt; /* 0 for the layer's own */
    GArray *points, *lines;
};

/* Curves that were not looked for are NULL. */
struct layer {
    struct raster raster;
    const struct plane *plane; /* if that is what it scans */
    struct counts counts;
    const GArray *boundary, *contours[MAX_CONTOURS], *accuracy, *poles, *pole_points, *neutral_line;
    int listed, shown; /* points or eigenvalues: all, and those on this layer */
    bool of_spectra;
    GArray *marks, *labels; /* of struct mark_set, and of struct listed_label */
};

struct layers {
    int count;
    struct layer at[MAX_CASES];
    struct levels levels; /* of the contours */
    double accuracy;      /* the error along the curves of that name */
    struct counts all;
};

static inline struct layer *layers_add(struct layers *layers, struct raster raster)
{
    layers->at[layers->count].raster = raster;
    return &layers->at[layers->count++];
}

/* Scans each layer. If `drawn`, it classifies the cells into an array of its own, or that of the layer that
 * it overlays. */
void layers_scan(Pool *pool, struct layers *layers, bool drawn);
