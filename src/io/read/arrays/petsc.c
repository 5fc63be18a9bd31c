#include "io/read/arrays/petsc.h"

#include <string.h>

#include "base/progress.h"
#include "io/read/number.h"
#include "io/read/table/title.h"
#include "io/read/text.h"

#define DAMAGED()                                                                                            \
    BAD_INPUT("the PETSc file is cut short, or is not matrices and vectors in double precision; save it so")

enum {
    MATRIX_CLASS = 1211216,
    VECTOR_CLASS = 1211214,
    DENSE = -1 /* as the count of entries */
};

/* Everything is big-endian. Integers have 4 or 8 bytes, by how PETSc was built. */
static uint64_t bits_at(const GString *bytes, size_t at, size_t size)
{
    uint64_t bits = 0;
    for (size_t i = at; i < at + size && i < bytes->len; i++)
        bits = bits << 8 | (unsigned char)bytes->str[i];
    return bits;
}

static size_t integer_size(const GString *bytes)
{
    return bits_at(bytes, 0, 4) == 0 ? 8 : 4;
}

/* That one of the integers that start at that byte. */
static double integer(const GString *bytes, size_t start, size_t index)
{
    const size_t size = integer_size(bytes);
    const uint64_t bits = bits_at(bytes, start + index * size, size);
    return size == 4 ? (int32_t)bits : (double)(int64_t)bits;
}

static double complex scalar(const GString *bytes, size_t at, size_t size)
{
    const union {
        uint64_t bits;
        double value;
    } re = {bits_at(bytes, at, 8)}, im = {size == 16 ? bits_at(bytes, at + 8, 8) : 0};
    return __builtin_complex(re.value, im.value);
}

static bool object_starts(const GString *bytes, size_t at)
{
    return integer(bytes, at, 0) == MATRIX_CLASS || integer(bytes, at, 0) == VECTOR_CLASS;
}

bool petsc_binary_starts(const GString *bytes)
{
    return bytes->len >= 8 && object_starts(bytes, 0);
}

/* A matrix or a vector: its class, its sizes, any indices, and its values. */
struct object {
    size_t start, values, scalar_size; /* in bytes */
    bool is_vector, is_sparse;
    double rows, columns, count;
};

/* Whether the file is, to its last byte, a series of objects with scalars of that size. */
static bool list_objects(const GString *bytes, size_t scalar_size, GArray *objects)
{
    g_array_set_size(objects, 0);
    for (size_t at = 0; at < bytes->len;) {
        struct object o = {.start = at, .scalar_size = scalar_size, .rows = integer(bytes, at, 1)};
        o.is_vector = integer(bytes, at, 0) == VECTOR_CLASS;
        o.is_sparse = !o.is_vector && integer(bytes, at, 3) != DENSE;
        o.columns = o.is_vector ? 1 : integer(bytes, at, 2);
        o.count = o.is_sparse ? integer(bytes, at, 3) : o.rows * o.columns;
        const double integers = o.is_vector ? 2 : 4 + o.is_sparse * (o.rows + o.count),
                     values = (double)at + integers * (double)integer_size(bytes),
                     end = values + o.count * (double)scalar_size;
        if (!object_starts(bytes, at) || o.rows < 0 || o.count < 0 || end > (double)bytes->len)
            return false;
        o.values = (size_t)values;
        g_array_append_val(objects, o);
        at = (size_t)end;
    }
    return true;
}

static stabmap_status read_object(Pool *pool, const GString *bytes, const struct object *o,
                                  struct array *array)
{
    TRY(array_for_sparse(pool, array, o->rows, o->columns, o->scalar_size == 16));
    size_t k = 0;
    for (size_t i = 0; i < (size_t)o->rows; i++) {
        const double length = o->is_sparse ? integer(bytes, o->start, 4 + i) : o->columns;
        if (length < 0 || (double)k + length > o->count)
            return DAMAGED();
        for (size_t j = 0; j < (size_t)length; j++, k++)
            TRY(array_put(array, (double)i,
                          o->is_sparse ? integer(bytes, o->start, 4 + (size_t)o->rows + k) : (double)j,
                          scalar(bytes, o->values + k * o->scalar_size, o->scalar_size)));
    }
    return (double)k == o->count ? STABMAP_OK : DAMAGED();
}

/* Whether it has entries above its diagonal, and none below. */
static bool is_upper_triangle(const struct array *array)
{
    const size_t columns = (size_t)array->shape[1];
    bool above = false, below = false;
    for (size_t k = 0; k < array_size(array); k++) {
        above |= k % columns > k / columns && array_entry(array, k) != 0;
        below |= k % columns < k / columns && array_entry(array, k) != 0;
    }
    return above && !below;
}

stabmap_status petsc_binary_parse(Pool *pool, const char *name, const GString *bytes, struct array *array)
{
    /* The file does not say whether its numbers are real or complex, but only one of the two fits its length.
     * Single precision could not be told from a file that was cut short. */
    g_autoptr(GArray) objects = g_array_new(false, false, sizeof(struct object));
    if (!list_objects(bytes, 8, objects) && !list_objects(bytes, 16, objects))
        return DAMAGED();
    const struct object *all = (const struct object *)objects->data, *chosen = all;
    unsigned matrices = 0;
    for (unsigned k = 0; k < objects->len; k++) {
        matrices += !all[k].is_vector;
        chosen = all[k].is_vector ? chosen : &all[k];
    }
    if (matrices != 1 && objects->len > 1)
        return BAD_INPUT("the PETSc file holds %u %s; view the one that is meant into a file of its own",
                         matrices ? matrices : objects->len, matrices ? "matrices" : "vectors");
    TRY(read_object(pool, bytes, chosen, array));
    if (chosen->is_sparse && is_upper_triangle(array))
        warn("%s: the matrix is read as upper triangular, but PETSc stores a symmetric one (SBAIJ) the same "
             "way; if it is one, convert it to AIJ before it is saved",
             name);
    return STABMAP_OK;
}

bool petsc_text_starts(const char *text)
{
    text += strspn(text, " \t\n");
    return g_str_has_prefix(text, "row 0:") || (g_str_has_prefix(text, "Mat") && strstr(text, "\nrow 0:"));
}

struct entry {
    int row, column, line;
    double complex value;
};

static stabmap_status read_row(char *line, struct entry entry, GArray *entries)
{
    g_autofree char *heading = g_strdup_printf("row %d:", entry.row);
    if (!g_str_has_prefix(line, heading))
        return BAD_INPUT("this line is not row %d; view one matrix alone, in the default format", entry.row);
    for (line = text_trim(line + strlen(heading)); *line; line += strspn(line, " \t")) {
        char *comma = strchr(line, ','), *end = strchr(line, ')');
        if (*line != '(' || !comma || !end || end < comma)
            return BAD_INPUT("this row is not all pairs like (0, -1.5); save the matrix again");
        *comma = *end = '\0';
        TRY(parse_integer(line + 1, 0, INT_MAX, &entry.column));
        TRY(parse_complex(text_trim(comma + 1), &entry.value));
        g_array_append_val(entries, entry);
        line = end + 1;
    }
    return STABMAP_OK;
}

stabmap_status petsc_text_parse(Pool *pool, const char *name, char *text, struct array *array)
{
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(struct entry));
    struct entry next = {0};
    bool is_complex = false;
    for (char *line = NULL; (line = text_next_line(&text));) {
        next.line++;
        line = text_trim(line);
        if (next.row == 0 && matches("^type: .*sbaij", line))
            return BAD_INPUT("%s:%d: this type prints only one triangle; convert the matrix to AIJ", name,
                             next.line);
        if (!*line || (next.row == 0 && matches("^(Mat(rix)? Object:|type:)", line)))
            continue;
        if (read_row(line, next, entries))
            return text_blame(name, next.line);
        next.row++;
    }
    const struct entry *all = (const struct entry *)entries->data;
    for (unsigned k = 0; k < entries->len; k++)
        is_complex |= cimag(all[k].value) != 0;
    if (array_for_sparse(pool, array, next.row, next.row, is_complex))
        return text_blame(name, next.line);
    for (unsigned k = 0; k < entries->len; k++)
        if (array_put(array, all[k].row, all[k].column, all[k].value))
            return text_blame(name, all[k].line);
    return STABMAP_OK;
}
