/* The three forms of the report of `max-dt`: text, JSON and CSV. */
#pragma once

#include "present/report/report.h"

/* The scheme, and its sweeps if those differ. Free with g_free. */
static inline char *answer_name(const struct max_dt_request *request, const struct max_dt_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    return request->counts_differ && method_iterates(method)
               ? g_strdup_printf("%s, sweeps %d", method->scheme->name, method->sweeps)
               : g_strdup(method->scheme->name);
}

/* Free with g_free. */
static inline char *variable_name(const struct model *model, int variable)
{
    return model->naming.variables ? g_strdup(model->naming.variables[variable])
                                   : g_strdup_printf("variable %d", variable);
}

void put_answer(json_t *object, const struct max_dt_request *request, const struct max_dt_answer *answer);

void write_max_dt_csv(const struct max_dt_request *request, const struct max_dt_result *result,
                      const struct files *files);
