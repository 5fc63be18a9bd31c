#include "io/read/arrays/octave.h"

#include <string.h>

#include "io/read/number.h"
#include "io/read/text.h"

#define NAMING "# name: "

static char *next_variable(const char *text, const char *from)
{
    char *at = strstr(from, NAMING);
    return at && at > text && at[-1] != '\n' ? next_variable(text, at + 1) : at;
}

bool octave_starts(const char *text)
{
    return *text == '#' && next_variable(text, text) && strstr(text, "\n# type: ");
}

/* Keeps the line breaks, so that lines keep their numbers. */
static void blank_out(char *from, const char *to)
{
    for (; from < to; from++)
        *from = *from == '\n' ? '\n' : ' ';
}

static stabmap_status keep_one_variable(char *text, const char *variable)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free), starts = g_ptr_array_new();
    char *end = text + strlen(text);
    for (char *at = text; (at = next_variable(text, at)); at++) {
        g_ptr_array_add(names,
                        g_strchomp(g_strndup(at + strlen(NAMING), strcspn(at + strlen(NAMING), "\n"))));
        g_ptr_array_add(starts, at);
    }
    unsigned index = 0;
    TRY(choose_variable(names, variable, &index));
    blank_out(text, g_ptr_array_index(starts, index));
    blank_out(index + 1 < starts->len ? g_ptr_array_index(starts, index + 1) : end, end);
    return STABMAP_OK;
}

/* The number after that key of the heading, or 0. */
static double heading_number(const char *text, const char *key)
{
    const char *at = strstr(text, key);
    return at ? g_ascii_strtod(at + strlen(key), NULL) : 0;
}

static stabmap_status read_numbers(const char *name, char *text, GArray *numbers)
{
    int number = 0;
    for (char *line = NULL; (line = text_next_line(&text));) {
        number++;
        for (char *word = NULL; line && *line != '#' && (word = strsep(&line, " \t"));) {
            double complex value = 0;
            if (*word && parse_complex(word, &value))
                return text_blame(name, number);
            if (*word)
                g_array_append_val(numbers, value);
        }
    }
    return STABMAP_OK;
}

/* The types that are not laid out as plain rows. */
struct layout {
    bool is_sparse, is_diagonal, is_complex;
    double rows, columns, entries, dimensions;
};

static stabmap_status fill(Pool *pool, struct layout layout, const GArray *numbers, struct array *array)
{
    const double complex *at = (const double complex *)numbers->data;
    const unsigned first = (unsigned)MIN(MAX(layout.dimensions, 0), numbers->len);
    uint64_t shape[3] = {0};
    for (unsigned k = 0; k < MIN(first, 3); k++)
        shape[k] = (uint64_t)CLAMP(creal(at[k]), 0, INT_MAX);
    TRY(layout.dimensions > 0
            ? array_shape(array, (int)first, shape, layout.is_complex)
            : array_for_sparse(pool, array, layout.rows, layout.columns, layout.is_complex));
    const double unless_dense = layout.is_sparse ? 3 * layout.entries : MIN(layout.rows, layout.columns),
                 wanted = layout.dimensions > 0 ? (double)(first + array_size(array)) : unless_dense;
    if (numbers->len != wanted || (layout.dimensions <= 0 && layout.is_sparse && numbers->len % 3))
        return BAD_INPUT("%u numbers stand where the heading promises %.0f; save the file again",
                         numbers->len, wanted);
    if (layout.dimensions > 0)
        TRY(array_new(pool, array, (int)first, shape, layout.is_complex));
    array->states_last = true;
    for (unsigned k = first; k < numbers->len; k++)
        if (layout.dimensions > 0)
            array_add(array, array_place_by_columns(array, k - first), at[k]);
        else if (!layout.is_sparse)
            TRY(array_put(array, k, k, at[k]));
        else if (k % 3 == 2)
            TRY(array_put(array, creal(at[k - 2]) - 1, creal(at[k - 1]) - 1, at[k]));
    return STABMAP_OK;
}

stabmap_status octave_parse(Pool *pool, const char *name, char *text, const char *variable,
                            struct array *array)
{
    if (keep_one_variable(text, variable))
        return BAD_INPUT("%s: %s", name, stabmap_message());
    const char *at = strstr(text, "# type: ");
    g_autofree char *type = g_strndup(at ? at : "", at ? strcspn(at, "\n") : 0);
    if ((!strstr(type, "matrix") && !strstr(type, "scalar")) || strstr(type, "struct") ||
        strstr(type, "permutation"))
        return BAD_INPUT("%s: the variable is not a plain array of numbers; save full(x)", name);
    const struct layout layout = {.is_sparse = strstr(type, "sparse"),
                                  .is_diagonal = strstr(type, "diagonal"),
                                  .is_complex = strstr(type, "complex"),
                                  .rows = heading_number(text, "# rows:"),
                                  .columns = heading_number(text, "# columns:"),
                                  .entries = heading_number(text, "# nnz:"),
                                  .dimensions = heading_number(text, "# ndims:")};
    if (!layout.is_sparse && !layout.is_diagonal && !(layout.dimensions > 0))
        return STABMAP_OK;
    g_autoptr(GArray) numbers = g_array_new(false, false, sizeof(double complex));
    TRY(read_numbers(name, text, numbers));
    return fill(pool, layout, numbers, array) ? BAD_INPUT("%s: %s", name, stabmap_message()) : STABMAP_OK;
}
