#include "support.h"

#include <glib.h>
#include <stdio.h>

#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"

static char context[400];

void set_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

void describe_point(const stabmap_scheme *scheme, const struct point *point)
{
    const double *of = point->of;
    set_context("%s, dt %.17g, a %.17g%+.17gi, d %.17g%+.17gi, r %.17g%+.17gi", scheme->name, of[PARAM_DT],
                of[PARAM_A], of[PARAM_A_IM], of[PARAM_D], of[PARAM_D_IM], of[PARAM_R], of[PARAM_R_IM]);
}

void check_close(double got, double want, double relative, double absolute, const char *what,
                 const char *file, int line)
{
    if (got == want || (isfinite(want) && fabs(got - want) <= fmax(relative * fabs(want), absolute)))
        return;
    print_error("%s is %.17g, not %.17g [%s]\n", what, got, want, context);
    _fail(file, line);
}

stabmap_scheme preset(const char *name)
{
    stabmap_scheme scheme;
    assert_non_null(preset_find(name));
    assert_ok(scheme_from_preset(&scheme, preset_find(name)));
    return scheme;
}

int sweep_preset_count(void)
{
    int count = 0;
    while (count < preset_count && presets[count].kind == METHOD_SWEEPS && !presets[count].godunov)
        count++;
    return count;
}

struct method method_of(const stabmap_scheme *scheme)
{
    static struct call call;
    struct method method;
    assert_ok(method_start(&method, scheme, &call));
    return method;
}

struct point point_at(double dt, double a, double a_im, double d, double r)
{
    return (struct point){
        {[PARAM_DT] = dt, [PARAM_A] = a, [PARAM_A_IM] = a_im, [PARAM_D] = d, [PARAM_R] = r}};
}

double value_at(const struct method *method, enum quantity quantity, struct point point)
{
    const struct cells cells = cells_around(&point, 1);
    double value = NAN;
    describe_point(method->scheme, &point);
    if (quantity == QUANTITY_VERDICT) {
        struct observation seen;
        observe(method, DETAIL_VERDICT, &cells, &seen);
        return seen.verdict;
    }
    evaluate(method, quantity, &cells, &value);
    return value;
}

struct observation observed_at(const struct method *method, struct point point)
{
    const struct cells cells = cells_around(&point, 1);
    struct observation seen;
    describe_point(method->scheme, &point);
    observe(method, DETAIL_RATE, &cells, &seen);
    return seen;
}

/* STABMAP_SEED gives other draws, for longer hunts. Tests number their trials in a row, and similar texts
 * have neighbouring hashes. The factor sets those far apart, so that two hunts do not share their trials. */
void seed(uint32_t value)
{
    const char *other = g_getenv("STABMAP_SEED");
    g_random_set_seed(value + (other ? g_str_hash(other) * 2654435761U : 0));
}

double uniform(double lo, double hi)
{
    return g_random_double_range(lo, hi);
}

int below(int count)
{
    return g_random_int_range(0, count);
}

stabmap_scheme random_scheme(int most_substeps)
{
    int qdeltas = 0;
    while (qdelta_table[qdeltas].name)
        qdeltas++;
    stabmap_scheme scheme;
    const char *nodes = NULL;
    do
        nodes = rule_names[MAX_SUBSTEPS * below(CLENSHAW_CURTIS) + below(most_substeps)];
    while (scheme_from_parts(&scheme, &sweep_table[below(SWEEPS)], nodes, NULL));
    /* A choice that is refused leaves the scheme as it was. */
    scheme_set_start(&scheme, below(2));
    for (int part = 0; part < PARTS; part++)
        scheme_set_qdelta(&scheme, part, &qdelta_table[below(2) ? below(qdeltas) : QDELTA_LU]);
    scheme_name_by_parts(&scheme);
    scheme_set_end(&scheme, below(4) == 0);
    scheme_set_guess(&scheme, below(3) == 0);
    return scheme;
}

int run_on_every_path(const struct CMUnitTest *tests, size_t count)
{
    int failed = 0;
    for (int i = 0; kernels_available(i); i++) {
        const char *name = kernels_available(i)->name;
        printf("Instruction set: %s\n", name);
        g_setenv("STABMAP_ISA", name, true);
        failed += _cmocka_run_group_tests(name, tests, count, NULL, NULL);
    }
    return failed;
}
