#include "io/read/expression.h"

#include <math.h>
#include <string.h>

#include "base/words.h"
#include "io/read/number.h"
#include "io/read/text.h"

struct parser {
    const char *at;
    int depth;
    int brackets; /* that are open; within them, blanks mean nothing */
};

static const char *after_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* Moves past that word, if it comes next. */
static bool take(struct parser *parser, const char *word)
{
    const char *next = after_blanks(parser->at);
    const bool found = g_str_has_prefix(next, word);
    parser->at = found ? next + strlen(word) : parser->at;
    return found;
}

static bool take_minus(struct parser *parser)
{
    return take(parser, "-") || take(parser, "\u2212") || take(parser, "\u2013") || take(parser, "\u2010") ||
           take(parser, "\u2011");
}

static stabmap_status refuse(const struct parser *parser, const char *wanted)
{
    g_autofree char *rest = g_strndup(after_blanks(parser->at), strcspn(after_blanks(parser->at), "\n"));
    g_autofree char *place =
        *rest ? g_strdup_printf("before '%s'", text_excerpt(rest).text) : g_strdup("at the end");
    return BAD_INPUT("%s is missing %s; write finite numbers, with + - * / ^ and sqrt( )", wanted, place);
}

/* A decimal of three to twelve digits may be off by one in its last place. A shorter one, or a fraction such
 * as 0.375 whose denominator is a power of two, is taken as it stands, and so is one with all the digits. */
static double slack_of(const char *decimal, double value)
{
    const size_t length = strcspn(decimal, "eEdD"), zeros = strspn(decimal, "0.");
    const char *point = memchr(decimal, '.', length);
    const int digits = (int)(length - MIN(zeros, length)) - (point && point >= decimal + zeros);
    if (!point || digits < 3 || digits > 12 || ldexp(value, 10) == floor(ldexp(value, 10)))
        return 0;
    return pow(10, floor(log10(value)) + 1 - digits);
}

static stabmap_status read_decimal_number(struct parser *parser, struct inexact *result)
{
    const char *start = after_blanks(parser->at);
    parser->at = start + strspn(start, "0123456789.");
    if (parser->at == start)
        return refuse(parser, "a number");
    if (*parser->at && strchr("eEdD", *parser->at)) {
        parser->at++;
        (void)(take_minus(parser) || take(parser, "+"));
        parser->at += strspn(parser->at, "0123456789");
    }
    g_autofree char *decimal = g_strndup(start, (size_t)(parser->at - start));
    TRY(parse_number(decimal, &result->value));
    result->slack = slack_of(decimal, result->value);
    return STABMAP_OK;
}

static double operate(char operation, double x, double y)
{
    switch (operation) {
    case '+':
        return x + y;
    case '-':
        return x - y;
    case '*':
        return x * y;
    case '/':
        return x / y;
    default:
        return y == 0.5 ? sqrt(x) : pow(x, y);
    }
}

/* The slack is carried along to first order. */
static void combine(struct inexact *x, char operation, struct inexact y)
{
    const double value = operate(operation, x->value, y.value);
    x->slack = fabs(operate(operation, x->value + x->slack, y.value) - value) +
               fabs(operate(operation, x->value, y.value + y.slack) - value);
    x->value = value;
}

/* NOLINTBEGIN(misc-no-recursion): MAX_NESTING bounds it */
static stabmap_status read_sum(struct parser *parser, struct inexact *result);

static stabmap_status read_operand(struct parser *parser, struct inexact *result)
{
    static const char *const roots[] = {"sqrt(", "np.sqrt(", "numpy.sqrt(", "math.sqrt(", "√("};
    bool is_root = false;
    for (int k = 0; k < COUNT(roots) && !is_root; k++)
        is_root = take(parser, roots[k]);
    if (!is_root && !take(parser, "("))
        return read_decimal_number(parser, result);
    parser->brackets++;
    TRY(read_sum(parser, result));
    parser->brackets--;
    if (is_root)
        combine(result, '^', (struct inexact){0.5, 0});
    return take(parser, ")") ? STABMAP_OK : refuse(parser, "a closing bracket");
}

/* A sign applies after a power, so -2^2 is -4. */
static stabmap_status read_factor(struct parser *parser, struct inexact *result)
{
    struct inexact exponent = {0};
    if (++parser->depth > MAX_NESTING)
        return BAD_INPUT("the expression is nested more than %d deep; write it more plainly", MAX_NESTING);
    const bool is_negative = take_minus(parser);
    if (!is_negative)
        take(parser, "+");
    TRY(read_operand(parser, result));
    if (take(parser, "^") || take(parser, "**")) {
        TRY(read_factor(parser, &exponent));
        combine(result, '^', exponent);
    }
    result->value *= is_negative ? -1 : 1;
    parser->depth--;
    return STABMAP_OK;
}

static stabmap_status read_product(struct parser *parser, struct inexact *result)
{
    TRY(read_factor(parser, result));
    for (;;) {
        struct inexact next = {0};
        const bool divides = take(parser, "//") || take(parser, "/");
        if (!divides && !take(parser, "*"))
            return STABMAP_OK;
        TRY(read_factor(parser, &next));
        combine(result, divides ? '/' : '*', next);
    }
}

static stabmap_status read_sum(struct parser *parser, struct inexact *result)
{
    TRY(read_product(parser, result));
    for (;;) {
        struct inexact next = {0};
        const char *before = parser->at;
        const bool subtracts = take_minus(parser), has_sign = subtracts || take(parser, "+");
        if (!has_sign ||
            (!parser->brackets && after_blanks(before) > before && after_blanks(parser->at) == parser->at)) {
            parser->at = before;
            return STABMAP_OK;
        }
        TRY(read_product(parser, &next));
        combine(result, subtracts ? '-' : '+', next);
    }
}
/* NOLINTEND(misc-no-recursion) */

stabmap_status scan_expression(const char **text, struct inexact *result)
{
    struct parser parser = {.at = *text};
    TRY(read_sum(&parser, result));
    if (!(fabs(result->value) <= MAX_MAGNITUDE)) {
        g_autofree char *written = g_strndup(*text, (size_t)(parser.at - *text));
        return BAD_INPUT("'%s' is out of range; it must be a finite real number, of size at most %g",
                         text_excerpt(written).text, MAX_MAGNITUDE);
    }
    result->value += 0.0; /* no negative zero */
    result->slack = isfinite(result->slack) ? result->slack : 0;
    *text = parser.at;
    return STABMAP_OK;
}
