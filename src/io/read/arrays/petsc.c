#include "io/read/arrays/petsc.h"

#include <string.h>

#include "io/read/number.h"
#include "io/read/text.h"
#include "io/read/title.h"

#define DAMAGED()                                                                                            \
    BAD_INPUT("the PETSc file is cut short, or is not one object in double precision; save it so")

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

static double integer(const GString *bytes, size_t index)
{
    const size_t size = integer_size(bytes);
    const uint64_t bits = bits_at(bytes, index * size, size);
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

bool petsc_binary_starts(const GString *bytes)
{
    return bytes->len >= 8 && (integer(bytes, 0) == MATRIX_CLASS || integer(bytes, 0) == VECTOR_CLASS);
}

stabmap_status petsc_binary_parse(Pool *pool, const GString *bytes, struct array *array)
{
    const bool is_vector = integer(bytes, 0) == VECTOR_CLASS,
               sparse = !is_vector && integer(bytes, 3) != DENSE;
    const double rows = integer(bytes, 1), columns = is_vector ? 1 : integer(bytes, 2),
                 count = sparse ? integer(bytes, 3) : rows * columns, indices = sparse ? rows + count : 0,
                 start = (is_vector ? 2 : 4 + indices) * (double)integer_size(bytes),
                 left = (double)bytes->len - start;
    /* The file does not say whether its numbers are real or complex, but its length does. Single precision
     * could not be told from a file that was cut short. */
    const double size = count > 0 ? left / count : 8;
    if (count < 0 || left != size * count || (size != 8 && size != 16))
        return DAMAGED();
    TRY(array_for_sparse(pool, array, rows, columns, size == 16));
    size_t k = 0;
    for (size_t i = 0; i < (size_t)rows; i++) {
        const double length = sparse ? integer(bytes, 4 + i) : columns;
        if (length < 0 || (double)k + length > count)
            return DAMAGED();
        for (size_t j = 0; j < (size_t)length; j++, k++)
            TRY(array_put(array, (double)i, sparse ? integer(bytes, 4 + (size_t)rows + k) : (double)j,
                          scalar(bytes, (size_t)start + k * (size_t)size, (size_t)size)));
    }
    return (double)k == count ? STABMAP_OK : DAMAGED();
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
        return BAD_INPUT("'%s' should start this line; view one matrix alone, in the default format",
                         heading);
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
