#include "front/options/operators.h"

#include "base/progress.h"
#include "front/options/parameters.h"

static const char *matrices_text(Pool *pool, const struct array *array)
{
    const char *kind = array->is_complex ? "complex" : "real";
    const int n = array->shape[1];
    if (array->dimensions < 3)
        return pool_text(pool, "a %s %d x %d matrix", kind, n, n);
    return pool_text(pool, "%d state%s, each a %s %d x %d matrix, with the states along the %s dimension",
                     array->shape[0], array->shape[0] == 1 ? "" : "s", kind, n, n,
                     array->states_last ? "last" : "first");
}

/* The variables' names so far. The first file that has any sets their order. */
struct variables {
    struct named named;
    const char *reordered, *unnamed; /* a file whose variables were in another order, and one without names */
};

/* Puts the file's variables, which are its columns and for a matrix its rows too, in the order of the others.
 * Sets `*names` to them, for saying what was read. */
static stabmap_status match_variables(Pool *pool, struct data_file *file, bool is_matrix,
                                      struct variables *variables, const char **names)
{
    struct names *known = &variables->named.names;
    const struct named given = {file->array.names[1], file->name};
    const int *order = NULL;
    TRY(names_match(pool, variables->named, given, &order));
    if (order) {
        array_reorder(pool, &file->array, is_matrix ? order : NULL, order);
        known->are_sure |= given.names.are_sure && !known->are_numbered;
        for (int i = 0; i < known->count; i++)
            variables->reordered = order[i] != i ? file->name : variables->reordered;
    } else if (!known->are_sure && (given.names.are_sure || !known->count)) {
        variables->named = given;
    }
    if (!order && (!given.names.count || variables->named.place != file->name) && file->array.shape[1] > 1)
        variables->unnamed = file->name;
    GString *text = pool_string(pool, NULL);
    for (int i = 0; (order || given.names.are_sure) && i < given.names.count; i++)
        append_listed(text, "; variables ", i, given.names.at[i]);
    if (variables->reordered == file->name)
        g_string_append_printf(text, ", put in the order of %s", variables->named.place);
    *names = text->str;
    return STABMAP_OK;
}

static stabmap_status take_matrices(struct options *options, enum option option, struct data_file *file,
                                    struct variables *variables, struct stack *stack)
{
    Pool *pool = options->pool;
    const char *names = NULL;
    TRY(blame_file(options, option, data_file_to_matrices(pool, file)));
    TRY(blame_file(options, option, match_variables(pool, file, true, variables, &names)));
    *stack = stack_of_matrices(file);
    note_reading(options, option, file->name,
                 pool_text(pool, "%s%s", matrices_text(pool, &file->array), names));
    return STABMAP_OK;
}

static stabmap_status read_matrix(struct options *options, enum option option, struct variables *variables,
                                  struct stack *stack)
{
    struct data_file file;
    TRY(blame_file(options, option, data_file_read(options->pool, option_text(options, option), &file)));
    return take_matrices(options, option, &file, variables, stack);
}

/* Makes a table a row of diffusivities for each state. It is turned if its rows are named after the
 * variables, or, where names do not tell, if only its transpose fits the reaction's variables and states. */
static stabmap_status turn_to_rows(Pool *pool, struct data_file *file, const struct stack *reaction,
                                   const struct names *variables)
{
    struct array *array = &file->array;
    const int rows = array->shape[0], columns = array->shape[1],
              named_rows = names_in_common(&array->names[0], variables),
              named_columns = names_in_common(&array->names[1], variables);
    if (!variables->are_numbered && named_rows != named_columns)
        return named_rows > named_columns ? array_transpose(pool, array) : STABMAP_OK;
    if (reaction->count
            ? rows == reaction->n && columns != rows && (columns == 1 || columns == reaction->count)
            : columns == 1)
        return array_transpose(pool, array);
    if (rows == columns && rows > 1 && reaction->count != rows)
        warn("%s: its %d rows are read as states; for one matrix of cross-diffusion, save it as 1 x %d x %d, "
             "or as Matrix Market",
             file->name, rows, rows, rows);
    /* A plain list has a diffusivity for each variable. A column may instead have one for each state. */
    if (reaction->count && rows > 1 && (array->dimensions < 2 || (columns == 1 && rows != reaction->count)))
        return BAD_INPUT("%s has %d diffusivities, but %s has %d variables; give one for each", file->name,
                         rows, reaction->name, reaction->n);
    return STABMAP_OK;
}

static stabmap_status read_diffusivity(struct options *options, struct variables *variables,
                                       struct system *system)
{
    struct stack *stack = &system->mesh.diffusivity;
    const char *text = option_text(options, OPT_DIFFUSIVITY);
    Pool *pool = options->pool;
    if (!text && stack->count)
        return STABMAP_OK;
    if (!text || names_no_file(text)) {
        double *value = POOL_NEW(pool, double, 1);
        *stack = (struct stack){.n = 1,
                                .count = 1,
                                .is_complex = false,
                                .holds_diagonals = true,
                                .values = value,
                                .name = "the diffusivity"};
        TRY(option_number(options, OPT_DIFFUSIVITY, -MAX_MAGNITUDE, MAX_MAGNITUDE, value));
        return *value < 0 ? REFUSE(options, OPT_DIFFUSIVITY, "%g is negative; give 0 or more", *value)
                          : STABMAP_OK;
    }
    struct data_file file;
    TRY(blame_file(options, OPT_DIFFUSIVITY, data_file_read(pool, text, &file)));
    TRY(blame_file(options, OPT_DIFFUSIVITY, data_file_to_array(pool, &file)));
    const struct array *array = &file.array;
    if (array->dimensions == 3 || (array->is_matrix && array->shape[0] == array->shape[1]))
        return take_matrices(options, OPT_DIFFUSIVITY, &file, variables, stack);
    const char *names = NULL;
    TRY(blame_file(options, OPT_DIFFUSIVITY,
                   turn_to_rows(pool, &file, &system->matrix[REACTION], &variables->named.names)));
    TRY(blame_file(options, OPT_DIFFUSIVITY, match_variables(pool, &file, false, variables, &names)));
    *stack = (struct stack){.n = array->shape[1],
                            .count = array->shape[0],
                            .is_complex = array->is_complex,
                            .holds_diagonals = true,
                            .values = array->at,
                            .name = file.name};
    note_reading(options, OPT_DIFFUSIVITY, file.name,
                 pool_text(pool, "%s%d diffusivit%s, %s%s",
                           stack->count > 1 ? pool_text(pool, "%d states, each with ", stack->count) : "",
                           stack->n, stack->n == 1 ? "y" : "ies",
                           extent_text(pool, array->at, array_size(array)), names));
    return STABMAP_OK;
}

stabmap_status read_operators(struct options *options, const struct flow *flow, struct system *system)
{
    struct variables variables = {0};
    if (flow->naming.variables)
        variables.named = (struct named){
            names_new(options->pool, flow->naming.variables, flow->reaction.n, true), flow->name};
    else if (flow->reaction.n > 1)
        variables.unnamed = flow->name;
    for (int part = 0; part < PARTS; part++)
        if (option_given(options, OPT_A_MATRIX + part))
            TRY(read_matrix(options, OPT_A_MATRIX + part, &variables, &system->matrix[part]));
    if (has_grid(system))
        TRY(read_diffusivity(options, &variables, system));
    if (variables.reordered && variables.unnamed)
        warn("%s names no variables, and is taken to have the order of %s, which %s does not have",
             variables.unnamed, variables.named.place, variables.reordered);
    if (!system->naming.variables && variables.named.names.are_sure)
        system->naming.variables = variables.named.names.at;
    return STABMAP_OK;
}
