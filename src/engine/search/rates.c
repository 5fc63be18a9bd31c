#include "engine/search/rates.h"

#include <stdlib.h>

enum {
    MAX_COMPARED =
        1 << 16 /* rows among which representatives are chosen; a longer table is read with a stride */
};

/* Sizes below this share of a parameter's largest count as equal when representatives are chosen. */
#define NEGLIGIBLE 1e-12

int64_t rates_rows(const struct rates *rates)
{
    int64_t rows = rates->states ? rates->states : 1;
    for (int t = 0; t < rates->tables; t++)
        rows *= rates->table[t].count;
    return rows;
}

int rates_entry(const struct rates *rates, int64_t row, int table)
{
    for (int t = rates->tables - 1; t > table; t--)
        row /= rates->table[t].count;
    return (int)(row % rates->table[table].count);
}

struct point rates_row(const struct rates *rates, int64_t row)
{
    struct point point = rates->lo;
    for (int t = 0; t < rates->tables; t++) {
        const struct point *entry = &rates->table[t].rows[rates_entry(rates, row, t)];
        for (int p = 0; p < PARAMETERS; p++)
            point.of[p] = rates->table[t].gives[p] ? entry->of[p] : point.of[p];
    }
    if (rates->states) {
        const int64_t state = row / (rates_rows(rates) / rates->states);
        point.of[PARAM_STATE] += (double)state;
    }
    return point;
}

int rates_ranges(const struct rates *rates)
{
    int ranges = 0;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        ranges += rates_vary(rates, p);
    return ranges;
}

bool rates_list(const struct rates *rates, enum parameter parameter)
{
    bool listed = false;
    for (int t = 0; t < rates->tables; t++)
        listed |= rates->table[t].gives[parameter];
    return listed;
}

void rates_bounds(const struct rates *rates, struct point *lo, struct point *hi)
{
    *lo = rates->lo;
    *hi = rates->hi;
    for (const struct rate_table *table = rates->table; table < rates->table + rates->tables; table++)
        for (int p = 0; p < PARAMETERS; p++) {
            if (!table->gives[p])
                continue;
            lo->of[p] = hi->of[p] = table->rows[0].of[p];
            for (int i = 1; i < table->count; i++) {
                lo->of[p] = fmin(lo->of[p], table->rows[i].of[p]);
                hi->of[p] = fmax(hi->of[p], table->rows[i].of[p]);
            }
        }
}

bool rates_use(const struct rates *rates, enum part part)
{
    struct point lo, hi;
    rates_bounds(rates, &lo, &hi);
    return rate_size(&lo, part) > 0 || rate_size(&hi, part) > 0;
}

struct place {
    float at[RATE_PARAMETERS]; /* the state stands in the place of dt */
    float distance;            /* squared, from the nearest row that has been chosen */
};

stabmap_status rates_choose_representatives(struct rates *rates)
{
    if (rates->representatives)
        return STABMAP_OK;
    const int64_t stride = (rates_rows(rates) - 1) / MAX_COMPARED + 1;
    const int count = (int)((rates_rows(rates) - 1) / stride + 1);
    struct place *places = calloc((size_t)count, sizeof *places);
    if (!places)
        return OUT_OF_MEMORY();
    struct point lo, hi;
    rates_bounds(rates, &lo, &hi);
    for (int i = 0; i < count; i++) {
        const struct point point = rates_row(rates, i * stride);
        places[i].distance = INFINITY;
        places[i].at[PARAM_DT] = rates->states ? (float)point.of[PARAM_STATE] : 0;
        for (int p = 0; p < RATE_PARAMETERS; p++)
            if (p != PARAM_DT && point.of[p] != 0)
                places[i].at[p] = (float)asinh(point.of[p] / fmax(-lo.of[p], hi.of[p]) / NEGLIGIBLE);
    }
    int chosen = 0;
    for (int farthest = 0; chosen < MAX_REPRESENTATIVES && places[farthest].distance > 0; chosen++) {
        const struct place centre = places[farthest];
        rates->representative[chosen] = farthest * stride;
        float most_distant = -1;
        for (int i = 0; i < count; i++) {
            float distance = 0;
            for (int p = 0; p < RATE_PARAMETERS; p++)
                distance += (places[i].at[p] - centre.at[p]) * (places[i].at[p] - centre.at[p]);
            places[i].distance = distance < places[i].distance ? distance : places[i].distance;
            if (places[i].distance > most_distant) {
                most_distant = places[i].distance;
                farthest = i;
            }
        }
    }
    free(places);
    rates->representatives = chosen;
    return STABMAP_OK;
}
