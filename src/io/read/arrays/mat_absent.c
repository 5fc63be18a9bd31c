/* Stands in for mat.c in a build without matio. */
#include "io/read/arrays/mat.h"

stabmap_status mat_read(Pool *pool, const char *path, const char *variable, struct array *array)
{
    (void)pool, (void)path, (void)variable, (void)array;
    return BAD_INPUT("this stabmap was built without matio, which reads .mat files; install libmatio-dev and "
                     "build it afresh, or save the array as text, .npy or .npz");
}

stabmap_status mat_read_all(Pool *pool, const char *path, GArray *variables)
{
    (void)variables;
    return mat_read(pool, path, NULL, NULL);
}
