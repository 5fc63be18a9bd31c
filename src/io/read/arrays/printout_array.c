/* A printout as one array. */
#include "io/read/arrays/printout.h"

#include <math.h>

#include "io/read/text.h"

struct block {
    const struct cell *cells;
    const struct printed_row *rows;
    int count, width;
    int skipped; /* columns */
};

static struct cell cell_at(const struct block *block, int row, int column)
{
    return block->cells[block->rows[row].first + column];
}

/* Whether the cells are 0, 1, 2, ... or 1, 2, 3, ... */
static bool counts_up(const struct block *block, bool along_a_row, int count)
{
    const double complex first = cell_at(block, 0, 0).value;
    bool counts = count > 1 && (first == 0 || first == 1);
    for (int k = 0; counts && k < count; k++) {
        const struct cell cell = cell_at(block, along_a_row ? 0 : k, along_a_row ? k : 0);
        counts = cell.kind == CELL_WHOLE && cell.value == first + k;
    }
    return counts;
}

/* Numbers are labels only where the rest is then square. */
static void skip_labels(struct block *block)
{
    if (block->count > 1 && block->width == block->count - 1 && counts_up(block, true, block->width)) {
        block->rows++;
        block->count--;
        block->width = block->rows->count;
    }
    bool words = block->width > 1;
    for (int row = 0; row < block->count; row++)
        words &= cell_at(block, row, 0).kind == CELL_TEXT;
    block->skipped = words || (block->width == block->count + 1 && counts_up(block, false, block->count));
}

stabmap_status printout_array(Pool *pool, const char *name, const struct printout *printout,
                              struct array *array)
{
    struct block block = {.cells = (const struct cell *)printout->cells->data,
                          .rows = (const struct printed_row *)printout->rows->data,
                          .count = (int)printout->rows->len};
    const struct printed_row whole = {
        .line = block.rows->line, .first = 0, .count = (int)printout->cells->len};
    if (printout->is_list)
        block = (struct block){.cells = block.cells, .rows = &whole, .count = 1};
    block.width = block.rows->count;
    skip_labels(&block);
    bool is_complex = false;
    for (unsigned k = 0; k < printout->cells->len; k++)
        is_complex |= block.cells[k].kind == CELL_COMPLEX;
    const int width = block.width - block.skipped, layers = printout->is_stack ? printout->matrices : 1;
    const uint64_t shape[] = {(uint64_t)layers, (uint64_t)(block.count / layers), (uint64_t)width};
    if (block.count % layers != 0)
        return BAD_INPUT("%s:%d: the matrices have different numbers of rows; save them again", name,
                         whole.line);
    if (array_new(pool, array, 2 + printout->is_stack, shape + !printout->is_stack, is_complex))
        return text_blame(name, whole.line);
    for (int row = 0; row < block.count; row++) {
        if (block.rows[row].count != block.width)
            return BAD_INPUT(
                "%s:%d: %d fields, but %d in the first row; fill in the row, and use one separator", name,
                block.rows[row].line, block.rows[row].count, block.width);
        for (int j = 0; j < width; j++) {
            const struct cell cell = cell_at(&block, row, block.skipped + j);
            if (cell.kind == CELL_TEXT)
                return BAD_INPUT("%s:%d: a value is missing, or no finite number; mend the row", name,
                                 block.rows[row].line);
            array_add(array, (size_t)row * width + j, printout->scale * cell.value);
        }
    }
    array->is_matrix = printout->is_matrix;
    return STABMAP_OK;
}
