/* A point of a plane. In a run of vertices, one that is NaN ends each line. */
#pragma once

struct vertex {
    double x, y;
};
