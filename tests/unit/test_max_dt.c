#include "support.h"

#include "engine/search/max_dt.h"

static struct limit box_limit(const struct criterion *criterion, double a_im, double d_lo, double d_hi,
                              double r_lo, double r_hi)
{
    const struct rates rates = {.lo = point_at(1, 0, a_im, d_lo, r_lo),
                                .hi = point_at(1, 0, a_im, d_hi, r_hi)};
    struct limit limit;
    assert_ok(max_dt_find(criterion, &rates, 0, &limit));
    return limit;
}

static struct criterion growth_after(const stabmap_scheme *scheme, int sweeps)
{
    struct method method = method_of(scheme);
    method.sweeps = sweeps;
    return criterion_of_growth(method, DEFAULT_MARGIN);
}

static void known_limits(void **state)
{
    const char *names[] = {"classical", "constant", "linear", "radau2"};
    const double at_point[] = {0.0497984, 0.156558, 0.0395775, 0.0689589},
                 in_box[] = {0.266667, 0.934862, 0.0355856, 0.372122};
    for (int i = 0; i < 4; i++) {
        const stabmap_scheme scheme = preset(names[i]);
        const struct criterion criterion = criterion_of_rho(method_of(&scheme), 1);
        set_context("%s", names[i]);
        const struct limit point = box_limit(&criterion, 0, -400, -400, 15, 15),
                           box = box_limit(&criterion, 0, -1600, 0, -5, 2.5);
        assert_close(point.dt, at_point[i], 5e-6, 0);
        assert_close(box.dt, in_box[i], 5e-6, 0);
        assert_true(point.confirmation.confirmed);
        assert_true(box.confirmation.confirmed);
    }
}

static void no_limit_where_rho_only_tends_to_1(void **state)
{
    const char *names[] = {"classical", "constant", "lobatto3", "radau2"};
    for (int i = 0; i < 4; i++) {
        const stabmap_scheme scheme = preset(names[i]);
        const struct criterion criterion = criterion_of_rho(method_of(&scheme), 1);
        const struct limit limit = box_limit(&criterion, 0, -1000, 0, -50, 0);
        set_context("%s", names[i]);
        assert_close(limit.dt, INFINITY, 0, 0);
        assert_close(limit.searched_to, 1e9, 1e-12, 0);
        assert_false(limit.cut_short);
    }
}

static void a_wrong_limit_is_not_confirmed(void **state)
{
    const stabmap_scheme scheme = preset("classical");
    const struct criterion criterion = criterion_of_rho(method_of(&scheme), 1);
    struct limit limit = box_limit(&criterion, 0, -400, -400, 15, 15);
    limit.at.of[PARAM_DT] *= 0.9;
    assert_false(confirm_limit(&criterion, &limit.at).confirmed);
    limit.at.of[PARAM_DT] *= 1.3;
    assert_false(confirm_limit(&criterion, &limit.at).confirmed);
}

static struct criterion random_criterion(const stabmap_scheme *scheme)
{
    const double target = below(2) ? 1 : uniform(0.2, 1);
    return below(3) ? criterion_of_rho(method_of(scheme), target) : growth_after(scheme, 1 + below(5));
}

static double violation_at(const struct criterion *criterion, struct point point, double dt)
{
    point.of[PARAM_DT] = dt;
    const struct cells cells = cells_around(&point, 1);
    struct evaluation found = {0};
    describe_point(criterion->method.scheme, &point);
    criterion_evaluate(criterion, &cells, &found);
    return found.status == EVALUATION_OVERFLOW ? NAN : found.violation;
}

/* By brute force: nothing in the box fails below the limit, and the limiting point fails just above it. */
static void limit_is_the_first_crossing_anywhere_in_the_box(void **state)
{
    enum {
        SAMPLES = 4096
    };
    seed(5);
    for (int trial = 0; trial < 24; trial++) {
        const stabmap_scheme scheme = random_scheme(3);
        const struct criterion criterion = random_criterion(&scheme);
        const double d = -pow(10, uniform(0, 4)), r_lo = uniform(-30, 0), r_hi = r_lo + uniform(0, 40);
        const double a_im = trial % 4 ? 0 : uniform(0, 5), d_hi = trial % 3 ? 0 : d / 7;
        const struct limit limit = box_limit(&criterion, a_im, d, d_hi, r_lo, r_hi);
        if (isfinite(limit.dt))
            assert_that(violation_at(&criterion, limit.at, limit.dt * (1 + 1e-8)) > -1e-11);
        static struct point points[SAMPLES];
        static struct evaluation found[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            const double dt = fmin(limit.dt, 1e4) * (1 - 1e-4) * (i % 2 ? 1 : pow(10, uniform(-3, 0)));
            points[i] = point_at(dt, 0, a_im, d_hi + (d - d_hi) * pow(10, fmin(0, uniform(-5, 1))),
                                 fmin(r_hi, fmax(r_lo, uniform(r_lo - 5, r_hi + 5))));
        }
        const struct cells cells = cells_of_points(points, SAMPLES);
        criterion_evaluate(&criterion, &cells, found);
        for (int i = 0; i < SAMPLES; i++)
            if (!evaluation_passes(found[i]))
                assert_that(violation_at(&criterion, points[i], points[i].of[PARAM_DT]) <= 0);
    }
}

/* The bound is set just under the highest peak that dense sampling finds, however mild or stiff that is. */
static void the_search_along_dt_steps_over_no_peak(void **state)
{
    enum {
        SAMPLES = 2048
    };
    double dt[SAMPLES];
    struct evaluation found[SAMPLES];
    int peaks = 0;
    seed(29);
    for (int k = 0; k < SAMPLES; k++)
        dt[k] = exp2(-12 + 40.0 * k / SAMPLES);
    for (int trial = 0; trial < 400; trial++) {
        const stabmap_scheme scheme = random_scheme(3);
        struct criterion criterion =
            trial % 2 ? criterion_of_rho(method_of(&scheme), 1) : growth_after(&scheme, 1 + below(3));
        criterion.margin = 0;
        const struct point point = point_at(1, 0, trial % 2 ? 0 : pow(10, uniform(-2, 0)),
                                            -pow(10, uniform(-4, 0)), -pow(10, uniform(-4, 0)));
        struct cells cells = cells_around(&point, SAMPLES);
        cells_vary(&cells, PARAM_DT, dt);
        criterion_evaluate(&criterion, &cells, found);
        int top = 1;
        while (top < SAMPLES - 1 && !(found[top].violation > found[top - 1].violation + 1e-11 &&
                                      found[top].violation > found[top + 1].violation))
            top++;
        if (top == SAMPLES - 1 || (bounds_growth(&criterion) && found[top].violation < 1e-9))
            continue;
        criterion.target = 0.999 * (1 + found[top].violation);
        criterion.margin = 0.99 * found[top].violation;
        peaks++;
        describe_point(&scheme, &point);
        const struct rates rates = {.lo = point, .hi = point};
        const struct domain domain = {.criterion = &criterion, .rates = &rates, .dt_hi = MAX_MAGNITUDE};
        struct limit limit;
        assert_ok(max_dt_within(&domain, 0, &limit));
        assert_that(limit.dt < dt[top]);
    }
    assert_true(peaks > 100);
}

/* Only some of so many rows get a grid. */
static void a_long_spectrum_has_the_limit_of_its_worst_part(void **state)
{
    enum {
        ROWS = 600,
        PART = 200
    };
    struct point rows[ROWS];
    seed(37);
    for (int trial = 0; trial < 4; trial++) {
        const stabmap_scheme scheme = random_scheme(2);
        const struct criterion criterion = random_criterion(&scheme);
        for (int i = 0; i < ROWS; i++)
            rows[i] = (struct point){{[PARAM_R] = -pow(10, uniform(-2, 4)), [PARAM_R_IM] = uniform(0, 100)}};
        struct rates rates = {.lo = point_at(1, 0, 0, -1600, 0),
                              .hi = point_at(1, 0, 0, 0, 0),
                              .tables = 1,
                              .table = {{rows, ROWS, {[PARAM_R] = true, [PARAM_R_IM] = true}}}};
        struct limit whole, part;
        double least = INFINITY;
        assert_ok(max_dt_find(&criterion, &rates, 0, &whole));
        for (int first = 0; first < ROWS; first += PART) {
            rates.table[0].rows = rows + first;
            rates.table[0].count = PART;
            assert_ok(max_dt_find(&criterion, &rates, 0, &part));
            least = fmin(least, part.dt);
        }
        assert_close(whole.dt, least, 1e-7, 0);
    }
}

static double draw_from(double lo, double hi)
{
    const double near_zero = (below(2) ? lo : hi) * pow(10, uniform(-4, 0));
    return fmin(hi, fmax(lo, below(3) ? uniform(1.3 * lo - 0.3 * hi, 1.3 * hi - 0.3 * lo) : near_zero));
}

static void the_same_holds_with_complex_ranges(void **state)
{
    enum {
        SAMPLES = 8192
    };
    static struct point points[SAMPLES];
    static struct evaluation found[SAMPLES];
    seed(23);
    for (int trial = 0; trial < 12; trial++) {
        const stabmap_scheme scheme =
            trial % 2 ? random_scheme(2) : preset(presets[below(sweep_preset_count())].name);
        const struct criterion criterion = random_criterion(&scheme);
        struct rates rates = {.lo = point_at(1, -uniform(0, 2), 0, -pow(10, uniform(0, 3)), uniform(-30, 0)),
                              .hi = point_at(1, 0, 0, 0, uniform(0, 3))};
        for (int part = 0; part < PARTS; part++) {
            rates.hi.of[rate_of(part) + 1] = below(2) * uniform(0, part == ADVECTION ? 5 : 50);
            rates.lo.of[rate_of(part) + 1] = rates.hi.of[rate_of(part) + 1] * uniform(-1, 0.5);
        }
        struct limit limit;
        assert_ok(max_dt_find(&criterion, &rates, 0, &limit));
        if (isfinite(limit.dt))
            assert_that(violation_at(&criterion, limit.at, limit.dt * (1 + 1e-8)) > -1e-11);
        for (int i = 0; i < SAMPLES; i++) {
            for (int p = 0; p < RATE_PARAMETERS; p++)
                points[i].of[p] = draw_from(rates.lo.of[p], rates.hi.of[p]);
            points[i].of[PARAM_DT] = fmin(limit.dt, 1e4) * (1 - 1e-4) * (i % 4 ? 1 : pow(10, uniform(-2, 0)));
        }
        const struct cells cells = cells_of_points(points, SAMPLES);
        criterion_evaluate(&criterion, &cells, found);
        for (int i = 0; i < SAMPLES; i++)
            if (found[i].violation > 0)
                assert_that(violation_at(&criterion, points[i], points[i].of[PARAM_DT]) <= 0);
    }
}

static void a_thin_band_beside_the_neutral_line_is_found(void **state)
{
    const stabmap_scheme scheme = preset("classical");
    const struct criterion criterion = growth_after(&scheme, 2);
    assert_true(violation_at(&criterion, point_at(1, 0, 0, -2.506, 2.5), 0.283) > 0);
    assert_true(box_limit(&criterion, 0, -1600, 0, -5, 2.5).dt < 0.283);
}

static void a_list_names_its_worst_row(void **state)
{
    const stabmap_scheme scheme = preset("classical");
    const struct criterion criterion = criterion_of_rho(method_of(&scheme), 1);
    const struct point points[] = {point_at(1, 0, 0, -5, -1), point_at(1, 0, 0, -400, 15),
                                   point_at(1, 0, 0, 0, 0), point_at(1, 0, 0, -400, 2)};
    const struct rates rates = {.tables = 1,
                                .table = {{points, COUNT(points), {[PARAM_D] = true, [PARAM_R] = true}}}};
    struct limit limit;
    assert_ok(max_dt_find(&criterion, &rates, 0, &limit));
    assert_int_equal(limit.row, 1);
    assert_close(limit.dt, 0.0497984, 5e-6, 0);
}

static void widening_a_box_never_raises_the_limit(void **state)
{
    seed(21);
    for (int trial = 0; trial < 24; trial++) {
        const stabmap_scheme scheme = random_scheme(2);
        const struct criterion criterion = random_criterion(&scheme);
        double d = -pow(10, uniform(-1, 3)), r_lo = uniform(-30, 0), r_hi = r_lo + uniform(0, 40),
               before = INFINITY;
        const double a_im = trial % 4 || r_hi < 0 ? 0 : uniform(0, 5);
        for (int widening = 0; widening < 3; widening++) {
            const struct limit limit = box_limit(&criterion, a_im, d, 0, r_lo, r_hi);
            set_context("%s, K %d, target %.17g, a_im %.17g, d %.17g, r %.17g:%.17g", scheme.name,
                        criterion.method.sweeps, criterion.target, a_im, d, r_lo, r_hi);
            /* Where the margin sets the limit, rounding moves it by 1e-16 over the margin. */
            assert_that(limit.dt <= before * (1 + 1e-7));
            before = limit.dt;
            d *= pow(10, uniform(0, 7));
            r_lo *= pow(10, below(2) * uniform(0, 5));
        }
    }
}

static void overflow_is_no_limit(void **state)
{
    const stabmap_scheme scheme = preset("constant");
    const struct criterion criteria[] = {criterion_of_rho(method_of(&scheme), 1), growth_after(&scheme, 2)};
    for (int k = 0; k < COUNT(criteria); k++) {
        const struct limit limit = box_limit(&criteria[k], 0, 0, 0, 1, 1);
        assert_true(isinf(limit.dt) && limit.cut_short);
        assert_close(limit.searched_to, 709.78, 0.02, 0);
    }
}

/* Scalar rates whose analytic path sees no growth between the true limit of Heun's method, 2, and 3. */
static void evaluate_blindly(const struct method *method, const struct request *request,
                             const struct cells *cells, double *out)
{
    scalar_model.type->evaluate(method, request, cells, out);
    for (int i = 0; request->quantity == QUANTITY_GROWTH && i < cells->count; i++)
        out[i] = cell_value(cells, PARAM_DT, i) < 3 ? 0.5 : out[i];
}

static void the_search_goes_on_where_real_steps_fail_below_the_limit(void **state)
{
    const stabmap_scheme scheme = preset("classical");
    struct model_type type = *scalar_model.type;
    struct model blind = scalar_model;
    struct criterion criterion = growth_after(&scheme, 2);
    type.evaluate = evaluate_blindly;
    blind.type = &type;
    criterion.method.model = &blind;
    const struct rates rates = {.lo = point_at(1, -1, 0, 0, 0), .hi = point_at(1, -1, 0, 0, 0)};
    struct limit limit;
    assert_ok(
        max_dt_within(&(struct domain){.criterion = &criterion, .rates = &rates, .dt_hi = 10}, 0, &limit));
    assert_close(limit.dt, 3, 1e-9, 0);
    assert_ok(max_dt_find(&criterion, &rates, 0, &limit));
    assert_close(limit.dt, 2, 1e-5, 0);
    assert_true(limit.confirmation.confirmed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_limits),
        cmocka_unit_test(the_same_holds_with_complex_ranges),
        cmocka_unit_test(no_limit_where_rho_only_tends_to_1),
        cmocka_unit_test(a_wrong_limit_is_not_confirmed),
        cmocka_unit_test(limit_is_the_first_crossing_anywhere_in_the_box),
        cmocka_unit_test(a_thin_band_beside_the_neutral_line_is_found),
        cmocka_unit_test(widening_a_box_never_raises_the_limit),
        cmocka_unit_test(overflow_is_no_limit),
        cmocka_unit_test(the_search_goes_on_where_real_steps_fail_below_the_limit),
        cmocka_unit_test(the_search_along_dt_steps_over_no_peak),
        cmocka_unit_test(a_long_spectrum_has_the_limit_of_its_worst_part),
        cmocka_unit_test(a_list_names_its_worst_row),
    };
    return run_on_every_path(tests, COUNT(tests));
}
