/* An eigenvalue's condition number is the norm of its spectral projector, which by Sylvester's formula is the
 * product of (G - other) / (it - other) over the other eigenvalues. */
#include "numerics/analytic/kernels.h"

vec KERNEL(eigenvalue_condition)(const vec *re, const vec *im, const cvec *eigenvalue, int n, cvec own,
                                 vec place)
{
    vec norm = splat(0), gaps = splat(1);
    cvec less_other[MAX_STATE] = {0};
    for (int k = 0; k < n - 1; k++) {
        less_other[k] = cscale(splat(-1), cpick(place <= k, eigenvalue[k + 1], eigenvalue[k]));
        gaps *= squared_size(cadd(own, less_other[k]));
    }
    for (int j = 0; j < n; j++) {
        cvec column[MAX_STATE], next[MAX_STATE];
        for (int i = 0; i < n; i++)
            column[i] = (cvec){re[i * n + j], im ? im[i * n + j] : splat(0)};
        column[j] = cadd(column[j], less_other[0]);
        for (int k = 1; k < n - 1; k++) {
            for (int i = 0; i < n; i++) {
                next[i] = cmul(true, less_other[k], column[i]);
                for (int l = 0; l < n; l++)
                    next[i] =
                        cfma(im, next[i], (cvec){re[i * n + l], im ? im[i * n + l] : splat(0)}, column[l]);
            }
            for (int i = 0; i < n; i++)
                column[i] = next[i];
        }
        for (int i = 0; i < n; i++)
            norm += squared_size(column[i]);
    }
    return vsqrt(norm / gaps);
}
