#include "io/read/arrays/octave.h"

#include <math.h>
#include <string.h>

#include "io/read/number.h"
#include "io/read/table/title.h"
#include "io/read/text.h"

#define NAMING "# name: "

bool octave_starts(const char *text)
{
    return *text == '#' && (g_str_has_prefix(text, NAMING) || strstr(text, "\n" NAMING)) &&
           strstr(text, "\n# type: ");
}

/* A variable, a struct's field or a cell's element: some lines "# key: value", and then its numbers. */
struct block {
    const char *name, *type;
    double rows, columns, entries, dimensions, length; /* 0 where the key is absent */
    unsigned first, end;                               /* its other lines */
};

static GArray *find_blocks(Pool *pool, const GPtrArray *lines)
{
    GArray *blocks = pool_array(pool, sizeof(struct block));
    for (unsigned k = 0; k < lines->len; k++) {
        const char *line = lines->pdata[k];
        if (g_str_has_prefix(line, NAMING)) {
            const struct block block = {.name = line + strlen(NAMING), .type = "", .first = k + 1};
            g_array_append_val(blocks, block);
        }
        if (!blocks->len)
            continue;
        struct block *block = &g_array_index(blocks, struct block, blocks->len - 1);
        const struct {
            const char *key;
            double *value;
        } keys[] = {{"# rows:", &block->rows},
                    {"# columns:", &block->columns},
                    {"# nnz:", &block->entries},
                    {"# ndims:", &block->dimensions},
                    {"# length:", &block->length}};
        for (int i = 0; *line == '#' && i < COUNT(keys); i++)
            if (g_str_has_prefix(line, keys[i].key))
                *keys[i].value = g_ascii_strtod(line + strlen(keys[i].key), NULL);
        if (g_str_has_prefix(line, "# type: "))
            block->type = line + strlen("# type: ");
        block->first += k == block->first && (!*line || *line == '#');
        block->end = k + 1;
    }
    return blocks;
}

/* How many of the blocks that follow are its fields or elements. */
static double members_of(const struct block *block, const GPtrArray *lines)
{
    if (!strstr(block->type, "cell"))
        return strstr(block->type, "string") ? 0 : block->length;
    if (!(block->dimensions > 0) || block->first == block->end)
        return block->rows * block->columns;
    double product = 1;
    for (char *size = lines->pdata[block->first]; g_ascii_isdigit(size[strspn(size, " ")]);)
        product *= g_ascii_strtod(size, &size);
    return product;
}

static stabmap_status choose_block(Pool *pool, const GPtrArray *lines, const char *variable,
                                   const struct block **chosen)
{
    const GArray *blocks = find_blocks(pool, lines);
    GPtrArray *names = pool_list(pool), *outer = pool_list(pool);
    double members = 0;
    for (unsigned k = 0; k < blocks->len; k++) {
        struct block *block = &g_array_index(blocks, struct block, k);
        if (!(members > 0)) {
            g_ptr_array_add(names, (void *)block->name);
            g_ptr_array_add(outer, block);
        }
        members = MAX(members - 1, 0) + members_of(block, lines);
    }
    unsigned index = 0;
    TRY(choose_variable(names, variable, &index));
    *chosen = outer->pdata[index];
    if (!matches("(matrix|scalar)$", (*chosen)->type) || strstr((*chosen)->type, "permutation"))
        return BAD_INPUT("'%.40s' is not a plain array of numbers; save a full or sparse matrix, outside any "
                         "struct or cell",
                         (*chosen)->name);
    return STABMAP_OK;
}

static stabmap_status read_numbers(char *line, GArray *numbers)
{
    for (char *word = NULL; line && *line != '#' && (word = strsep(&line, " \t"));) {
        double complex value = 0;
        if (!*word)
            continue;
        TRY(parse_complex(word, &value));
        g_array_append_val(numbers, value);
    }
    return STABMAP_OK;
}

static stabmap_status check_count(const GArray *numbers, double promised)
{
    if (numbers->len != promised)
        return BAD_INPUT("%u numbers stand where the heading promises %.0f; save the file again",
                         numbers->len, promised);
    return STABMAP_OK;
}

/* Triplets that count from 1, or a diagonal. */
static stabmap_status fill_sparse(Pool *pool, const struct block *block, const GArray *numbers,
                                  struct array *array)
{
    const double complex *at = (const double complex *)numbers->data;
    const bool is_diagonal = strstr(block->type, "diagonal");
    TRY(array_for_sparse(pool, array, block->rows, block->columns, strstr(block->type, "complex")));
    TRY(check_count(numbers, is_diagonal ? MIN(block->rows, block->columns) : 3 * floor(block->entries)));
    for (unsigned k = 0; k < numbers->len; k += is_diagonal ? 1 : 3)
        TRY(is_diagonal ? array_put(array, k, k, at[k])
                        : array_put(array, creal(at[k]) - 1, creal(at[k + 1]) - 1, at[k + 2]));
    return STABMAP_OK;
}

/* A matrix by rows; or with "ndims", the sizes and then the entries by columns. */
static stabmap_status fill_dense(Pool *pool, const struct block *block, const GArray *numbers,
                                 struct array *array)
{
    const double complex *at = (const double complex *)numbers->data;
    const bool is_scalar = strstr(block->type, "scalar"), is_complex = strstr(block->type, "complex");
    const unsigned sizes = (unsigned)fmin(fmax(block->dimensions, 0), numbers->len);
    uint64_t shape[3] = {0};
    for (unsigned k = 0; k < (sizes ? MIN(sizes, 3) : 2); k++) {
        const double plain = k ? block->columns : block->rows;
        shape[k] = is_scalar ? 1 : (uint64_t)fmin(fmax(sizes ? creal(at[k]) : plain, 0), INT_MAX);
    }
    TRY(array_shape(array, sizes ? (int)sizes : 2, shape, is_complex));
    TRY(check_count(numbers, (double)(sizes + array_size(array))));
    TRY(array_new(pool, array, array->dimensions, shape, is_complex));
    for (unsigned k = sizes; k < numbers->len; k++)
        array_add(array, sizes ? array_place_by_columns(array, k - sizes) : k, at[k]);
    array->states_last = true;
    array->first_line = sizes ? 0 : (int)block->first + 1;
    return STABMAP_OK;
}

stabmap_status octave_parse(Pool *pool, const char *name, char *text, const char *variable,
                            struct array *array)
{
    g_autoptr(Pool) scratch = pool_new();
    GPtrArray *lines = pool_list(scratch);
    GArray *numbers = pool_array(scratch, sizeof(double complex));
    const struct block *block = NULL;
    for (char *line = NULL; (line = text_next_line(&text));)
        g_ptr_array_add(lines, g_strchomp(line));
    if (choose_block(scratch, lines, variable, &block))
        return BAD_INPUT("%s: %s", name, stabmap_message());
    for (unsigned k = block->first; k < block->end; k++)
        if (read_numbers(lines->pdata[k], numbers))
            return text_blame(name, (int)k + 1);
    if (matches("sparse|diagonal", block->type) ? fill_sparse(pool, block, numbers, array)
                                                : fill_dense(pool, block, numbers, array))
        return BAD_INPUT("%s: %s", name, stabmap_message());
    return STABMAP_OK;
}
