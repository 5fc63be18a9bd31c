#include "support.h"

#include <glib.h>
#include <string.h>

static void answers(void **state)
{
    stabmap_scheme *scheme = NULL;
    double value = 0, searched = 0;
    stabmap_verdict verdict = STABMAP_UNDECIDED;
    assert_ok(stabmap_scheme_new("forcing-mean", "lobatto2", NULL, &scheme));
    assert_ok(stabmap_rho(scheme, 0.125, 0, 0, -400, 15, &value));
    assert_close(value, 0.46296, 2e-5, 0);
    assert_ok(stabmap_observe(scheme, 0.125, 0, 0, -400, 20, &verdict, &value, NULL));
    assert_int_equal(verdict, STABMAP_DIVERGES);
    assert_close(value, 1.2123, 1e-4, 0);
    assert_ok(stabmap_amplification(scheme, STABMAP_FIXED_POINT, 1, 0, 0, -1, 0, &value));
    assert_close(value, 1.0 / 3, 1e-14, 0);
    assert_ok(stabmap_max_dt(scheme, 1, 0, 0, -1600, 0, -5, 2.5, &value, NULL));
    assert_close(value, 0.934862, 1e-5, 0);
    assert_ok(stabmap_max_dt(scheme, 1, 0, 0, -10, 0, -5, 0, &value, &searched));
    assert_true(isinf(value) && searched > 1e10);
    stabmap_scheme_free(scheme);
}

static void refusals_leave_the_outputs_alone(void **state)
{
    stabmap_scheme *scheme = NULL;
    double value = 7;
    assert_int_equal(stabmap_scheme_new("radau2", "radau3", NULL, &scheme), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_scheme_new("misdc", NULL, NULL, &scheme), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_scheme_new("misdc", "radau3", "lu", &scheme), STABMAP_BAD_INPUT);
    assert_null(scheme);
    assert_ok(stabmap_scheme_new("misdcq", "radau3", "lu", &scheme));
    assert_int_equal(stabmap_rho(scheme, 0, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_non_null(strstr(stabmap_message(), "dt is 0"));
    assert_int_equal(stabmap_rho(scheme, 1, 0, 0, NAN, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_rho(NULL, 1, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_amplification(scheme, -2, 1, 0, 0, -1, -1, &value), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_max_dt(scheme, 1, 0, 0, 0, -1, 0, 0, &value, NULL), STABMAP_BAD_INPUT);
    assert_int_equal(stabmap_max_dt(scheme, 2, 0, 0, -1, 0, 0, 0, &value, NULL), STABMAP_BAD_INPUT);
    assert_close(value, 7, 0, 0);
    stabmap_scheme_free(scheme);
}

struct question {
    const stabmap_scheme *scheme;
    double d, max_dt;
};

static void *ask(void *data)
{
    struct question *question = data;
    stabmap_max_dt(question->scheme, 1, 0, 0, question->d, 0, -5, 2.5, &question->max_dt, NULL);
    return NULL;
}

static void threads_share_a_scheme(void **state)
{
    const stabmap_scheme scheme = preset("linear");
    struct question questions[4];
    GThread *threads[4];
    for (int i = 0; i < 4; i++) {
        questions[i] = (struct question){&scheme, -100.0 * (i + 1), NAN};
        threads[i] = g_thread_new(NULL, ask, &questions[i]);
    }
    for (int i = 0; i < 4; i++) {
        g_thread_join(threads[i]);
        struct question alone = {&scheme, questions[i].d, NAN};
        ask(&alone);
        assert_close(questions[i].max_dt, alone.max_dt, 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers),
        cmocka_unit_test(refusals_leave_the_outputs_alone),
        cmocka_unit_test(threads_share_a_scheme),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
