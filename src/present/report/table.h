/* Text for people: aligned columns, and numbers. */
#pragma once

#include <glib.h>

#include "engine/model/model.h"
#include "numerics/point/verdict.h"
#include "present/plot/markup.h"

/* Appends `cells`, whose columns are separated by tabs, with each column padded to one width. */
void table_append(GString *report, const char *cells);

/* Six digits; "-" for NaN. */
struct phrase plain_number(double value);
struct phrase plain_digits(double value, int digits);

/* Up to `most` digits, as many as hold beside that error; a bound on its size if none does. */
struct phrase plain_within(double value, double error, int most);

/* A factor such as rho, with enough digits to show three of its distance from 1, if so many hold. */
struct phrase plain_factor(double value, double error);

/* An observed rate: four digits, or those that hold if it is from repeated squaring. */
struct phrase plain_rate(const struct observation *seen);

/* "-1+2i", or "-1" */
struct phrase plain_complex(const double rate[2], int digits);

/* "a = 0, d = -400, r = 15": those that the model has, and a grid's numbers. It may be empty. */
struct phrase plain_rates(const struct model *model, const struct point *point);

/* "state 5, wavenumber 0.456", where the model has several of each. It may be empty. */
struct phrase plain_place(const struct model *model, const struct point *point);

/* Both. */
struct phrase plain_point(const struct model *model, const struct point *point);

/* A count of sweeps, or "limit". */
struct phrase plain_sweeps(int sweeps);

/* The same, or "none" for a method that takes no sweeps. */
static inline struct phrase plain_method_sweeps(const struct method *method)
{
    return method_iterates(method) ? plain_sweeps(method->sweeps) : (struct phrase){"none"};
}

/* An order of accuracy, or why there is none. */
struct phrase plain_order(int order);

/* The sweeps that a digit costs, for a rho that is below 1 by more than its error. */
struct phrase plain_cost(double rho, double error);
