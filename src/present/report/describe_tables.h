/* The Butcher tables that `describe` writes, as [scheme] sections. */
#pragma once

#include "present/report/report.h"

void write_tables(const struct describe_request *request, const struct files *files);
