/* The two halves of the command `point`. */
#pragma once

#include "cli/inputs.h"
#include "study/facts.h"

/* The record of entry i of the facts. The caller owns it. */
json_t *point_json(const struct enquiry *enquiry, const struct point *point, const struct facts *facts,
                   int i);

struct place {
    bool first, last, named;
};

/* Writes a row for each point to the CSV files; with `printing`, also JSON or a table to standard output. */
void point_list_write(struct job *job, const struct enquiry *enquiry, const struct point_list *list,
                      bool printing, struct place place);
