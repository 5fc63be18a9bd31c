#include "io/read/table/title.h"

#include <glib.h>
#include <string.h>

#include "io/read/fields.h"
#include "io/read/text.h"

#define SEPARATORS " \t,;|\"'"

bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* Three letters make a word. So do fewer, as in H2 or x, if they lead and are no fewer than the digits. */
static bool is_word(const char *token)
{
    const bool utf8 = g_utf8_validate(token, -1, NULL);
    int letters = 0, digits = 0;
    for (const char *c = token; *c; c = utf8 ? g_utf8_next_char(c) : c + 1) {
        letters += utf8 ? g_unichar_isalpha(g_utf8_get_char(c)) : g_ascii_isalpha(*c);
        digits += g_ascii_isdigit(*c);
    }
    return letters >= 3 ||
           (letters > 0 && letters >= digits && !g_ascii_isdigit(*token) && !matches("\\.[0-9]", token));
}

static bool has_a_word(const char *line)
{
    g_auto(GStrv) tokens = g_strsplit_set(line, SEPARATORS, -1);
    bool found = false;
    for (char **token = tokens; *token; token++)
        found |= is_word(*token);
    return found;
}

/* nan, n/a, a spreadsheet's error or the like. */
static bool is_missing_value(const char *field)
{
    return matches("^([-+]?(nan|inf|infinity)([^a-z]|$)|(n/?a|none|null|missing)$)", field) ||
           is_cell_error(field);
}

bool is_name(const char *field)
{
    static const char *const damaged_number = "^[^a-z]*([0-9]|\xEF\xBC[\x90-\x99])";
    const bool starts_with_letter = g_unichar_isalpha(g_utf8_get_char_validated(field, -1));
    return *field && !is_missing_value(field) &&
           (starts_with_letter || !matches(damaged_number, field) ||
            (g_ascii_isdigit(*field) && is_word(field)));
}

bool is_title(const char *line)
{
    static const char *const rule = "^(={3,}|_{3,}|[-+| ]*-{3,}[-+|: ]*)$";
    static const char *const spoilt = "^(-[0-9.]|[0-9]*\\.[0-9]+([^.]|$)|\xEF\xBC[\x8D\x90-\x99])";
    static const char *const hedged = "^((about|approx\\.?|ca\\.?|~|≈|<|>) ?)[-+]?[0-9.]+(e[-+]?[0-9]+)?$";
    static const char *const has_a_number_field =
        "^[^#%!/].*[,;|\t] ?[-+]?[0-9.][-+0-9.,ed]*$|^[,;|][-+.0-9]|^[0-9]+[,;|\t]";
    static const char *const ends_with_rates = "[ \t=:]-\\.?[0-9][-+0-9.,;edij \t]*$";
    if (matches(rule, line))
        return true;
    const char *start = line + strspn(line, "([\"");
    g_autofree char *first = g_strndup(start, strcspn(start, SEPARATORS));
    return has_a_word(line) && !is_missing_value(first) && !matches(spoilt, first) &&
           !matches(hedged, line) && !matches(has_a_number_field, line) && !matches(ends_with_rates, line);
}

#define POWER_OF_TEN "(1(\\.0*)?[ed][-+]?[0-9]|10(\\^|\\*\\*|⁻|¹|²|³|⁴|⁵|⁶|⁷|⁸|⁹))"

stabmap_status refuse_factor(const char *heading)
{
    /* As in "x 1000" but not "100 x 100"; "D (1e-4 m2/s)"; "1e3 *"; and "scaled by 2.5". */
    static const char *const factor =
        "(?<![0-9])(?<![0-9] )(\\*|×|\\bx|\\btimes) ?(" POWER_OF_TEN "|100)|([(\\[/]|\\bin) ?" POWER_OF_TEN
        "|[0-9] ?(\\*|×)$|\\b(units of|(scaled|multipl\\w+|divided?) by|scal(e|ing)|factor)[ =:]*[0-9.]";
    if (matches(factor, heading) && !matches("^\\*.*\\*$", heading))
        return BAD_INPUT(
            "'%s' seems to hold a factor, which would not be applied; multiply the numbers by it "
            "and remove it, or start a comment with #",
            text_excerpt(heading).text);
    return STABMAP_OK;
}

bool title_has_rate(const char *line)
{
    return matches("(^|[ \t=:(\\[])-\\.?[0-9]", line);
}
