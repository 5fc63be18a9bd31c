/* The public functions that say what a scheme is. */
#include "front/api/arguments.h"

#include "study/describe/properties.h"

#define MISSING_ARGUMENT() BAD_INPUT("the scheme and the place for the result must not be NULL")

static void record_rule(Record *record, const struct rule *rule)
{
    const int count = rule_node_count(rule), first = rule->substeps + 1 - count;
    double q[MAX_NODES * MAX_NODES];
    for (int k = 0; k < count * count; k++)
        q[k] = rule->q[first + k / count][first + k % count];
    record_array(record, "nodes", rule->tau + first, count, 0);
    record_array(record, "weights", rule->w + first, count, 0);
    record_array(record, "Q", q, count, count);
}

stabmap_status stabmap_scheme_data(const stabmap_scheme *scheme, stabmap_result **result)
{
    if (!scheme || !result)
        return MISSING_ARGUMENT();
    Record record = {0};
    record_text(&record, "scheme", scheme->name);
    record_text(&record, "description", scheme->description);
    if (scheme->sweep)
        record_rule(&record, &scheme->rule);
    return hand_over_record(&record, STABMAP_OK, result);
}

stabmap_status stabmap_scheme_tables(const stabmap_scheme *scheme, int sweeps, stabmap_result **result)
{
    if (!scheme || !result)
        return MISSING_ARGUMENT();
    struct call call;
    struct method method;
    TRY(start_method(&method, &call, scheme, NULL, false, false));
    TRY(take_sweeps(&method, sweeps));
    Record record = {0};
    return hand_over_record(&record, record_tables(&record, &method), result);
}

stabmap_status stabmap_describe(const stabmap_scheme *scheme, int sweeps, double margin,
                                stabmap_result **result)
{
    if (!scheme || !result)
        return MISSING_ARGUMENT();
    struct call call;
    struct method method;
    struct description description;
    TRY(check_margin(margin));
    TRY(start_method(&method, &call, scheme, NULL, false, false));
    TRY(take_sweeps(&method, sweeps));
    TRY(check_sweeps(method.sweeps, 1, MAX_SWEEPS));
    TRY(describe_method(&method, margin, &description));
    Record record = {0};
    record_description(&record, &method, &description);
    record_tables(&record, &method); /* if it has any */
    return hand_over_record(&record, call_status(&call), result);
}
