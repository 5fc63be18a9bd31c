#include "present/report/table.h"

#include <string.h>

#include "base/digits.h"
#include "engine/scan/evaluate.h"

enum {
    MAX_COLUMNS = 16
};

void table_append(GString *report, const char *cells)
{
    long widths[MAX_COLUMNS] = {0};
    for (int pass = 0; pass < 2; pass++) {
        int column = 0;
        for (const char *cell = cells; *cell;) {
            const size_t size = strcspn(cell, "\t\n");
            const long width = g_utf8_strlen(cell, (gssize)size);
            const bool last = cell[size] != '\t';
            if (pass == 0 && !last)
                widths[column] = MAX(widths[column], width);
            if (pass == 1)
                g_string_append_printf(report, "%.*s%*s", (int)size, cell,
                                       last ? 1 : (int)(widths[column] - width + 2), last ? "\n" : "");
            column = last ? 0 : MIN(column + 1, MAX_COLUMNS - 1);
            cell += size + (cell[size] != '\0');
        }
    }
}

struct phrase plain_digits(double value, int digits)
{
    struct phrase phrase = {"-"};
    if (!isnan(value))
        g_snprintf(phrase.text, sizeof phrase.text, "%.*g", digits, value);
    return phrase;
}

struct phrase plain_number(double value)
{
    return plain_digits(value, 6);
}

struct phrase plain_within(double value, double error, int most)
{
    const int digits = sure_digits(value, error, most);
    if (digits >= 1)
        return plain_digits(value, digits);
    if (isinf(error))
        return (struct phrase){"unknown"};
    struct phrase phrase;
    const double bound = fabs(value) + error, unit = pow(10, floor(log10(bound)));
    g_snprintf(phrase.text, sizeof phrase.text, "0 +- %.1g", unit * ceil(bound / unit));
    return phrase;
}

struct phrase plain_factor(double value, double error)
{
    return plain_within(value, error, factor_digits(value, 6));
}

struct phrase plain_rate(const struct observation *seen)
{
    return seen->rate_error > 0 ? plain_factor(seen->rate, seen->rate_error) : plain_digits(seen->rate, 4);
}

struct phrase plain_complex(const double rate[2], int digits)
{
    struct phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, rate[1] != 0 ? "%.*g%+.*gi" : "%.*g", digits, rate[0], digits,
               rate[1]);
    return phrase;
}

static struct phrase phrase_of(const GString *text)
{
    struct phrase phrase;
    g_strlcpy(phrase.text, text->str, sizeof phrase.text);
    return phrase;
}

static void append_label(GString *list, const struct state_label *label, int state)
{
    append_phrase(list, "%s = %s", plain_word(label->name).text,
                  label->texts ? plain_word(label->texts[state]).text
                               : plain_digits(label->numbers[state], 4).text);
}

/* " (T = 1970, x = 0.0104)": the main label, and as many of the others as leave room for the rest of a line.
 */
static void append_labels(GString *text, const struct naming *naming, int state)
{
    enum {
        ROOM = 50
    };
    const struct state_label *first = main_label(naming);
    g_autoptr(GString) list = g_string_new(NULL);
    if (first)
        append_label(list, first, state);
    for (int k = 0; k < naming->label_count; k++) {
        if (&naming->labels[k] == first)
            continue;
        if (list->len > ROOM) {
            g_string_append(list, ", ...");
            break;
        }
        append_label(list, &naming->labels[k], state);
    }
    if (list->len)
        g_string_append_printf(text, " (%s)", list->str);
}

static struct phrase plain_coordinates(const struct model *model, const struct point *point, bool of_place)
{
    const struct coordinates list = coordinates_of(model, point);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const struct coordinate *one = list.at; one < list.at + list.count; one++) {
        if (!one->label || one->is_place != of_place || !isfinite(one->value[0]))
            continue;
        append_phrase(text, "%s%s", one->label, plain_complex(one->value, one->digits).text);
        if (one->parameter == PARAM_STATE)
            append_labels(text, &model->naming, (int)one->value[0]);
    }
    return phrase_of(text);
}

struct phrase plain_rates(const struct model *model, const struct point *point)
{
    return plain_coordinates(model, point, false);
}

struct phrase plain_place(const struct model *model, const struct point *point)
{
    return plain_coordinates(model, point, true);
}

struct phrase plain_point(const struct model *model, const struct point *point)
{
    g_autoptr(GString) text = g_string_new(plain_place(model, point).text);
    const struct phrase rates = plain_rates(model, point);
    if (*rates.text || !text->len)
        append_phrase(text, "%s", *rates.text ? rates.text : "the given matrices");
    return phrase_of(text);
}

struct phrase plain_sweeps(int sweeps)
{
    struct phrase phrase = {"limit"};
    if (sweeps != STABMAP_FIXED_POINT)
        g_snprintf(phrase.text, sizeof phrase.text, "%d", sweeps);
    return phrase;
}

struct phrase plain_order(int order)
{
    if (order == ORDER_UNKNOWN)
        return (struct phrase){"unknown"};
    return order == ORDER_INCONSISTENT ? (struct phrase){"inconsistent"} : plain_number(order);
}

struct phrase plain_cost(double rho, double error)
{
    const double cost = sweeps_per_digit(rho), most = sweeps_per_digit(rho + error);
    struct phrase phrase = plain_within(cost, most - cost, cost < 1e6 ? (int)fmax(3, ceil(log10(cost))) : 3);
    if (most > 1.1 * cost)
        g_snprintf(phrase.text, sizeof phrase.text, "up to %.2g", 1.05 * most);
    return phrase;
}
