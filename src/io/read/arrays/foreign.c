#include "io/read/arrays/foreign.h"

#include "base/words.h"
#include "io/read/table/title.h"
#include "io/read/text.h"

struct foreign {
    const char *sign, *what, *remedy;
};

/* Each sign is how the file starts. */
static const struct foreign binary_files[] = {
    {"\x89HDF\r\n", "an HDF5 file", "save the dataset with numpy.save, or from Octave with save -v7"},
    {"CDF\x01", "a NetCDF file", "save the variable with numpy.save"},
    {"CDF\x02", "a NetCDF file", "save the variable with numpy.save"},
    {"Octave-1-", "Octave's binary form", "save it with save -text, or save -v7"},
    {"\x1f\x8b", "an archive made by gzip", "unpack it first"}};

/* Each sign is a regular expression for one of the first lines. */
static const struct foreign printouts[] = {
    {"(?m)^ *\\( ?[0-9]+, *[0-9]+\\)[ \t]+(-> *)?\\(?[-+.0-9]+(?![0-9.]*,)|^[^#%!\n]*(SparseMatrix|sparse "
     "Matrix of class)",
     "a printout of a sparse matrix",
     "save it as Matrix Market or .mat, or as rows of three numbers under the header i,j,value"},
    {"(?m)^ *(\\w+ *= *)?\\{+ *[-+.0-9]", "lists in braces, as Mathematica prints them",
     "save them as CSV, with Export[\"J.csv\", J]"}};

stabmap_status decode_unless_foreign(const char *name, GString *bytes)
{
    enum {
        SEARCHED = 2000 /* bytes of text */
    };
    const struct foreign *found = NULL;
    for (int k = 0; k < COUNT(binary_files); k++)
        found = g_str_has_prefix(bytes->str, binary_files[k].sign) ? &binary_files[k] : found;
    if (!found) {
        TRY(text_decode(name, bytes));
        g_autofree char *start = g_strndup(bytes->str, SEARCHED);
        for (int k = 0; k < COUNT(printouts); k++)
            found = matches(printouts[k].sign, start) ? &printouts[k] : found;
    }
    return found ? BAD_INPUT("%s: this seems to be %s; %s", name, found->what, found->remedy) : STABMAP_OK;
}
