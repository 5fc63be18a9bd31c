/* An eigenvalue's condition number is the norm of its spectral projector, which by Sylvester's formula is the
 * product of (G - other) / (it - other) over the other eigenvalues. */
#include "analytic/kernels.h"

vec KERNEL(eigenvalue_condition)(const vec *re, const vec *im, const cvec *eigenvalue, int n, cvec own,
                                 vec place)
{
    vec norm = splat(0), gaps = splat(1);
    for (int k = 0; k < n; k++)
        gaps *= pick(place == k, splat(1), squared_size(csub(own, eigenvalue[k])));
    for (int j = 0; j < n; j++) {
        cvec column[MAX_STATE], next[MAX_STATE];
        for (int i = 0; i < n; i++)
            column[i] = real(splat(i == j));
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                next[i] = cmul(true, cscale(splat(-1), eigenvalue[k]), column[i]);
                for (int l = 0; l < n; l++)
                    next[i] =
                        cfma(im, next[i], (cvec){re[i * n + l], im ? im[i * n + l] : splat(0)}, column[l]);
            }
            for (int i = 0; i < n; i++)
                column[i] = cpick(place == k, column[i], next[i]);
        }
        for (int i = 0; i < n; i++)
            norm += squared_size(column[i]);
    }
    return vsqrt(norm / gaps);
}
