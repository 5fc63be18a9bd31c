#include "io/read/title.h"

#include <glib.h>
#include <string.h>

#include "io/read/fields.h"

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

bool is_title(const char *line)
{
    static const char *const numbered_by_pandas = "^(Unnamed: 0)?[,;|\t]0([,;|\t]1)*([,;|\t][0-9]+)*$";
    static const char *const rule = "^(={3,}|_{3,}|[-+| ]*-{3,}[-+|: ]*)$";
    static const char *const missing = "^([-+]?(nan|inf|infinity)([^a-z]|$)|(n/?a|none|null|missing)$)";
    static const char *const spoilt = "^(-[0-9.]|[0-9]*\\.[0-9]+([^.]|$)|\xEF\xBC[\x8D\x90-\x99])";
    static const char *const hedged = "^((about|approx\\.?|ca\\.?|~|≈|<|>) ?)[-+]?[0-9.]+(e[-+]?[0-9]+)?$";
    static const char *const has_a_number_field =
        "^[^#%!/].*[,;|\t] ?[-+]?[0-9.][-+0-9.,ed]*$|^[,;|][-+.0-9]|^[0-9]+[,;|\t]";
    if (matches(numbered_by_pandas, line) || matches(rule, line))
        return true;
    const char *start = line + strspn(line, "([\"");
    g_autofree char *first = g_strndup(start, strcspn(start, SEPARATORS));
    return has_a_word(line) && !is_cell_error(line) && !matches(missing, first) && !matches(spoilt, first) &&
           !matches(hedged, line) && !matches(has_a_number_field, line);
}

bool title_has_rate(const char *line)
{
    return matches("(^|[ \t=:(\\[])-\\.?[0-9]", line);
}
