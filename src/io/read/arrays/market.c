#include "io/read/arrays/market.h"

#include <string.h>

#include "base/words.h"
#include "io/read/decimals.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/text.h"

enum symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW,
    HERMITIAN
};

struct reader {
    char *cursor;
    int line;
    GPtrArray *fields;
    struct marks marks;
    int sparse, is_complex, symmetry;
    enum {
        NEITHER,
        LOWER,
        UPPER
    } triangle; /* of the entries so far */
};

bool market_starts(const char *text)
{
    text += strspn(text, " \t\n");
    return *text == '%' && g_ascii_strncasecmp(text + strspn(text, "% "), "MatrixMarket", 12) == 0;
}

/* Splits the next line that holds anything; false at the end. */
static bool next_fields(struct reader *reader, bool comments_count)
{
    for (char *line = NULL; (line = text_next_line(&reader->cursor));) {
        reader->line++;
        line = text_trim(line);
        if (*line && (comments_count || *line != '%') && split_fields(line, ' ', reader->fields) != 0)
            return true;
    }
    return false;
}

static const char *field(const struct reader *reader, int i)
{
    return i >= 0 && i < (int)reader->fields->len ? g_ptr_array_index(reader->fields, i) : "";
}

static stabmap_status read_banner(struct reader *reader)
{
    static const char *const formats[] = {"array", "coordinate", NULL},
                             *const kinds[] = {"complex", "real", "double", "integer", NULL},
                             *const symmetries[] = {"general", "symmetric", "skew-symmetric", "hermitian",
                                                    NULL};
    int kind = 0;
    next_fields(reader, true);
    const int last = (int)reader->fields->len - 1;
    if (same_word(field(reader, last - 1), "pattern"))
        return BAD_INPUT("a pattern has no values, and so no eigenvalues; save the matrix with its entries");
    TRY(choose_word("format", field(reader, last - 2), formats, &reader->sparse));
    TRY(choose_word("kind of number", field(reader, last - 1), kinds, &kind));
    reader->is_complex = kind == 0;
    return choose_word("symmetry", field(reader, last), symmetries, &reader->symmetry);
}

static stabmap_status read_size(Pool *pool, struct reader *reader, struct array *array, int *entries)
{
    if (!next_fields(reader, false) || (int)reader->fields->len != 2 + reader->sparse)
        return BAD_INPUT("the matrix's size is missing; give its rows%s",
                         reader->sparse ? ", columns and entries" : " and columns");
    int rows = 0, columns = 0;
    TRY(parse_integer(field(reader, 0), 1, INT_MAX, &rows));
    TRY(parse_integer(field(reader, 1), 1, INT_MAX, &columns));
    if (rows != columns && (MIN(rows, columns) > 1 || reader->symmetry != GENERAL))
        return BAD_INPUT("a %d x %d matrix has no eigenvalues; give a square one", rows, columns);
    TRY(array_for_sparse(pool, array, rows, columns, reader->is_complex));
    *entries = reader->symmetry == GENERAL ? rows * columns
                                           : rows * (rows + (reader->symmetry == SKEW ? -1 : 1)) / 2;
    return reader->sparse ? parse_integer(field(reader, 2), 0, INT_MAX, entries) : STABMAP_OK;
}

/* Entry (i, j), counted from 1, unless the line says which. Repeated entries add up. */
static stabmap_status read_entry(struct reader *reader, int i, int j, struct array *array)
{
    const int first = 2 * reader->sparse, wanted = first + 1 + reader->is_complex;
    double parts[2] = {0, 0};
    if ((int)reader->fields->len != wanted)
        return BAD_INPUT("%u numbers stand where the first line promises %d; mend the file",
                         reader->fields->len, wanted);
    if (reader->sparse) {
        TRY(parse_integer(field(reader, 0), 1, array->shape[0], &i));
        TRY(parse_integer(field(reader, 1), 1, array->shape[1], &j));
    }
    for (int k = first; k < wanted; k++)
        TRY(read_decimal(&reader->marks, field(reader, k), ' ', reader->line, &parts[k - first]));
    if (reader->symmetry != GENERAL && i != j && reader->triangle == (i < j ? LOWER : UPPER))
        return BAD_INPUT(
            "the first line says that one triangle stands for both, but entries of both are listed; "
            "save the matrix again");
    if (i != j)
        reader->triangle = i < j ? UPPER : LOWER;
    if (i == j && ((reader->symmetry == SKEW && (parts[0] != 0 || parts[1] != 0)) ||
                   (reader->symmetry == HERMITIAN && parts[1] != 0)))
        return BAD_INPUT(
            "this diagonal entry does not have the symmetry that the first line states; save the "
            "matrix again");
    const double complex value = parts[0] + I * parts[1];
    TRY(array_put(array, i - 1, j - 1, value));
    if (reader->symmetry == GENERAL || i == j)
        return STABMAP_OK;
    const double complex mirrored = reader->symmetry == HERMITIAN ? conj(value) : value;
    return array_put(array, j - 1, i - 1, reader->symmetry == SKEW ? -mirrored : mirrored);
}

static stabmap_status read_matrix(Pool *pool, struct reader *reader, struct array *array)
{
    int entries = 0;
    TRY(read_banner(reader));
    TRY(read_size(pool, reader, array, &entries));
    /* A dense matrix runs down its columns, from the diagonal if it has a symmetry. */
    for (int k = 0, i = 1 + (reader->symmetry == SKEW), j = 1; k < entries; k++) {
        if (!next_fields(reader, false))
            return BAD_INPUT("the file ends after %d of its %d entries; save it again", k, entries);
        TRY(read_entry(reader, i, j, array));
        if (++i > array->shape[0]) {
            j++;
            i = reader->symmetry == GENERAL ? 1 : j + (reader->symmetry == SKEW);
        }
    }
    return next_fields(reader, false)
               ? BAD_INPUT("there are more than the %d entries promised; save the matrix again", entries)
               : STABMAP_OK;
}

stabmap_status market_parse(Pool *pool, const char *name, char *text, struct array *array)
{
    struct reader reader = {.fields = pool_list(pool)};
    reader.cursor = text;
    return read_matrix(pool, &reader, array) ? text_blame(name, reader.line)
                                             : check_marks(&reader.marks, name);
}
