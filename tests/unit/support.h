/* Shared by the unit tests. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/status.h"
#include "engine/model/scalar.h"
#include "numerics/scheme/presets.h"

#define assert_ok(call) assert_int_equal((call), STABMAP_OK)

/* cmocka's own float assertion rounds to single precision. */
#define assert_close(got, want, relative, absolute)                                                          \
    check_close(got, want, relative, absolute, #got, __FILE__, __LINE__)
void check_close(double got, double want, double relative, double absolute, const char *what,
                 const char *file, int line);

/* Says what the following assertions are about, if one fails. */
void set_context(const char *format, ...) PRINTF_LIKE(1, 2);
void describe_point(const stabmap_scheme *scheme, const struct point *point);
#define assert_that(condition) check_close((condition) ? 1 : 0, 1, 0, 0, #condition, __FILE__, __LINE__)

stabmap_scheme preset(const char *name);

/* The catalogue starts with so many presets that sweep, and need no grid. */
int sweep_preset_count(void);

struct method method_of(const stabmap_scheme *scheme);
struct point point_at(double dt, double a, double a_im, double d, double r);
double value_at(const struct method *method, enum quantity quantity, struct point point);
struct observation observed_at(const struct method *method, struct point point);

/* Seeded draws. */
void seed(uint32_t value);
double uniform(double lo, double hi);
int below(int count);
stabmap_scheme random_scheme(int most_substeps);

/* Runs the tests once for each instruction set that this processor has; method_of follows. */
int run_on_every_path(const struct CMUnitTest *tests, size_t count);
