/* The Butcher tables that `describe` gives: in JSON, and as [scheme] sections. */
#pragma once

#include "present/report/report.h"

void put_tables(json_t *object, const struct tableau *tableau);
void write_tables(const struct describe_request *request, const struct description *all,
                  const struct files *files);
