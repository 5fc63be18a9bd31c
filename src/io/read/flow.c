#include "io/read/flow.h"

#include <string.h>

#include "base/progress.h"
#include "io/read/text.h"

struct stack stack_of_matrices(const struct data_file *file)
{
    const struct array *array = &file->array;
    return (struct stack){.n = array->shape[1],
                          .count = array->dimensions == 3 ? array->shape[0] : 1,
                          .is_complex = array->is_complex,
                          .values = array->at,
                          .name = file->name};
}

static bool is_vector(const struct array *array)
{
    return array_size(array) == (size_t)MAX(array->shape[0], MAX(array->shape[1], array->shape[2]));
}

stabmap_status take_velocities(const struct data_file *file, struct stack *stack)
{
    const struct array *array = &file->array;
    if (!is_vector(array) || array->is_complex)
        return BAD_INPUT("%s is %s; give one row or column, with a real velocity for each state", file->name,
                         array->is_complex ? "complex" : array_shape_text(array).text);
    *stack = velocities_of(array->at, (int)array_size(array), file->name);
    return STABMAP_OK;
}

/* As if it had been asked for as FILE:NAME. */
static struct data_file file_of(Pool *pool, const struct flow *flow, const struct variable *variable)
{
    return (struct data_file){.name = pool_text(pool, "%s:%.40s", flow->name, variable->name),
                              .array = variable->array};
}

static stabmap_status require_numbers(const struct data_file *file)
{
    return file->array.at ? STABMAP_OK : BAD_INPUT("%s holds text; give numbers", file->name);
}

/* A flow's states come first in every kind of file. They may come last where the shape leaves no doubt. */
static stabmap_status take_matrices(Pool *pool, struct data_file *file, struct stack *stack)
{
    const int *shape = file->array.shape;
    if (file->array.states_last && shape[0] > 1 && shape[0] == shape[1] && shape[1] == shape[2])
        warn("%s is %s, and its first dimension is taken for the states; if they are the last, save "
             "permute(..., [3 1 2])",
             file->name, array_shape_text(&file->array).text);
    file->array.states_last = false;
    TRY(data_file_to_matrices(pool, file));
    *stack = stack_of_matrices(file);
    return STABMAP_OK;
}

static stabmap_status take_diffusivity(Pool *pool, struct data_file *file, struct flow *flow)
{
    struct array *array = &file->array;
    const int n = flow->reaction.n, states = flow->reaction.count, rows = array->shape[0],
              columns = array->shape[1];
    const size_t size = array_size(array);
    TRY(require_numbers(file));
    TRY(data_file_to_array(pool, file));
    /* MATLAB drops a last dimension of 1. */
    if (array->dimensions == 3 || (states == 1 && rows == n && columns == n))
        return take_matrices(pool, file, &flow->diffusivity);
    const bool serves_all = size == 1 || (is_vector(array) && size == (size_t)n),
               by_rows = array->dimensions == 2 && rows == states && (columns == n || columns == 1);
    if (!serves_all && !by_rows && !(rows == n && columns == states))
        return BAD_INPUT(
            "%s is %s, but r has %d states of %d variables; give it the shape %d x %d, or %d x %d x %d",
            file->name, array_shape_text(array).text, states, n, states, n, states, n, n);
    if (!serves_all && !by_rows)
        TRY(array_transpose(pool, array));
    flow->diffusivity = (struct stack){.n = by_rows || !serves_all ? array->shape[1] : (int)size,
                                       .count = by_rows || !serves_all ? states : 1,
                                       .is_complex = array->is_complex,
                                       .holds_diagonals = true,
                                       .values = array->at,
                                       .name = file->name};
    return STABMAP_OK;
}

static stabmap_status take_names(const struct data_file *file, const GPtrArray *names, struct flow *flow)
{
    if (!names)
        return BAD_INPUT("%s holds numbers; give a text for each variable", file->name);
    if (!is_vector(&file->array) || (int)names->len != flow->reaction.n)
        return BAD_INPUT("%s is %s, but r has %d variables; give one name for each", file->name,
                         array_shape_text(&file->array).text, flow->reaction.n);
    const char *const *name = flow->naming.variables = (const char *const *)names->pdata;
    for (unsigned i = 0; i < names->len; i++) {
        if (!*name[i])
            return BAD_INPUT("%s leaves variable %u, counted from 0, without a name; give it one", file->name,
                             i);
        for (unsigned j = 0; j < i; j++)
            if (strcmp(name[i], name[j]) == 0)
                return BAD_INPUT("%s has '%.40s' twice; give each variable its own name", file->name,
                                 name[i]);
    }
    return STABMAP_OK;
}

static stabmap_status check_length(const struct data_file *file, const struct flow *flow, const char *remedy)
{
    const struct array *array = &file->array;
    if (array_size(array) > 1 && (!is_vector(array) || array_size(array) != (size_t)flow->reaction.count))
        return BAD_INPUT("%s is %s, but r has %d state%s; %s", file->name, array_shape_text(array).text,
                         flow->reaction.count, flow->reaction.count == 1 ? "" : "s", remedy);
    return STABMAP_OK;
}

/* One value serves every state. */
static stabmap_status take_label(Pool *pool, const struct data_file *file, const struct variable *variable,
                                 const struct flow *flow, struct state_label *label)
{
    const int states = flow->reaction.count, stride = array_size(&file->array) > 1;
    TRY(check_length(file, flow,
                     "any array but r, diffusivity, velocity and names labels the states, so give one value "
                     "for each, or leave it out"));
    if (file->array.is_complex)
        return BAD_INPUT("%s is complex; label the states with real numbers or with text", file->name);
    label->name = variable->name;
    if (variable->texts) {
        const char **texts = POOL_NEW(pool, const char *, states);
        for (int state = 0; state < states; state++)
            texts[state] = g_ptr_array_index(variable->texts, state * stride);
        label->texts = texts;
    } else {
        double *numbers = POOL_NEW(pool, double, states);
        for (int state = 0; state < states; state++)
            numbers[state] = file->array.at[(size_t)state * stride];
        label->numbers = numbers;
    }
    return STABMAP_OK;
}

static stabmap_status take_reaction(Pool *pool, const GArray *variables, struct flow *flow)
{
    for (unsigned k = 0; k < variables->len; k++) {
        const struct variable *variable = &g_array_index(variables, struct variable, k);
        if (strcmp(variable->name, "r") != 0)
            continue;
        struct data_file file = file_of(pool, flow, variable);
        TRY(require_numbers(&file));
        TRY(take_matrices(pool, &file, &flow->reaction));
        if (flow->reaction.n > MAX_VARIABLES || flow->reaction.count > MAX_STATES)
            return BAD_INPUT("%s is %s, and the limit is %d states of %d variables; save fewer", file.name,
                             array_shape_text(&file.array).text, MAX_STATES, MAX_VARIABLES);
        return STABMAP_OK;
    }
    return BAD_INPUT(
        "%s: there is no array 'r'; save the reaction's Jacobians under that name, as states x n x n",
        flow->name);
}

stabmap_status flow_read(Pool *pool, const char *path, struct flow *flow)
{
    GArray *variables = NULL;
    TRY(data_file_read_all(pool, path, &variables));
    struct state_label *labels = POOL_NEW(pool, struct state_label, variables->len);
    *flow = (struct flow){.name = text_name(path), .naming.labels = labels};
    TRY(take_reaction(pool, variables, flow));
    for (unsigned k = 0; k < variables->len; k++) {
        const struct variable *variable = &g_array_index(variables, struct variable, k);
        struct data_file file = file_of(pool, flow, variable);
        if (strcmp(variable->name, "diffusivity") == 0) {
            TRY(take_diffusivity(pool, &file, flow));
        } else if (strcmp(variable->name, "velocity") == 0) {
            TRY(require_numbers(&file));
            TRY(check_length(&file, flow, "give one velocity for each"));
            TRY(take_velocities(&file, &flow->velocities));
        } else if (strcmp(variable->name, "names") == 0) {
            TRY(take_names(&file, variable->texts, flow));
        } else if (strcmp(variable->name, "r") != 0) {
            TRY(take_label(pool, &file, variable, flow, &labels[flow->naming.label_count++]));
        }
    }
    return STABMAP_OK;
}
