/* The JSON of `max-dt`. */
#include "present/report/max_dt.h"

/* Where in the user's files that row of the rates comes from. */
static void put_sources(json_t *point, const struct rates *rates, int64_t row)
{
    for (int t = 0; t < rates->tables; t++) {
        const struct rate_table *table = &rates->table[t];
        const int entry = rates_entry(rates, row, t), line = table->lines ? table->lines[entry] : -1;
        if (t == 0) {
            put_count(point, "line", line);
            put_text(point, "label", table->labels ? table->labels[entry] : NULL);
        }
        if (!table->spectrum)
            continue;
        g_autofree char *key = g_strconcat(parameter_names[rate_of(table->part)], "_spectrum", NULL);
        json_t *source = put_object(point, key);
        put_text(source, "file", table->spectrum);
        put_count(source, "line", line);
        put_count(source, "index", table->of_matrix ? -1 : entry);
    }
}

static void put_limits(json_t *object, const struct max_dt_request *request,
                       const struct max_dt_answer *answer)
{
    const struct model *model = answer->criterion->method.model;
    const bool by_dx = rates_vary(&request->rates, PARAM_DX);
    json_t *list = answer->curves->limits ? put_array(object, by_dx ? "by_dx" : "by_state") : NULL;
    for (unsigned k = 0; list && k < answer->curves->limits->len; k++) {
        const struct limits_at *at = &g_array_index(answer->curves->limits, struct limits_at, k);
        json_t *entry = append_object(list);
        put_number(entry, by_dx ? "dx" : "state", at->place);
        put_number(entry, "max_dt", at->dt);
        put_number(entry, "practical_dt", at->practical_dt);
        put_number(entry, "searched_to", at->searched_to);
        if (!by_dx)
            put_labels(entry, model, (int)k);
    }
    list = answer->curves->paired_limits ? put_array(object, "by_state_by_pairing") : NULL;
    for (unsigned k = 0; list && k < answer->curves->paired_limits->len; k++) {
        json_t *entry = append_object(list);
        put_number(entry, "state", curves_at(answer->curves->paired_limits, k).x);
        put_number(entry, "max_dt", curves_at(answer->curves->paired_limits, k).y);
    }
}

/* What the user's files and names say of a limit's point, if there is one. */
static void put_names(json_t *point, const struct rates *rates, const struct model *model,
                      const struct limit *limit, const struct diagnosis *diagnosis)
{
    if (!json_is_object(point))
        return;
    put_sources(point, rates, limit->row);
    put_labels(point, model, (int)limit->at.of[PARAM_STATE]);
    json_t *variables = put_array(point, "variables");
    for (int k = 0; k < diagnosis->carrier_count; k++) {
        g_autofree char *name = variable_name(model, diagnosis->carriers[k].variable);
        json_array_append_new(variables, json_string(name));
    }
}

void put_answer(json_t *object, const struct max_dt_request *request, const struct max_dt_answer *answer)
{
    const struct model *model = answer->criterion->method.model;
    Record record = {0};
    record_answer(&record, answer);
    put_record(object, &record);
    put_names(json_object_get(object, "limiting_point"), &request->rates, model, &answer->limit,
              &answer->diagnosis);
    put_names(json_object_get(object, "practical_point"), &request->rates, model, &answer->practical,
              &answer->practical_diagnosis);
    if (request->with_pairing)
        put_number(object, "max_dt_by_pairing", answer->paired_dt);
    put_limits(object, request, answer);
}
