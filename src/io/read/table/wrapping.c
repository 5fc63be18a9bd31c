#include "io/read/table/wrapping.h"

#include <glib.h>
#include <string.h>

enum form {
    NUMPY_SCALAR,
    R_INDEX,
    LABEL,
    OPENING,
    CLOSING,
    PATTERNS
};

static const char *const patterns[PATTERNS] = {
    [NUMPY_SCALAR] = "(?:np|numpy)\\.(?:float|complex|u?int)[0-9]*\\(([^()]*)\\)",
    [R_INDEX] = "^\\[([0-9]{1,9})(,?)\\][ \t]+(?=[-+.0-9])",
    [LABEL] = "^([A-Za-z_\\x80-\\xFF][\\w.\\x80-\\xFF]*) ?(?:\\[ *[0-9]+ *\\]|\\( *[0-9]+ *\\))(?: *[=:] *|[ "
              "\t]+)(?=[-+.0-9(])",
    [OPENING] = "^(?:[A-Za-z_\\x80-\\xFF][\\w. \\x80-\\xFF]*[=:] *)?"
                "(?:[A-Za-z_][\\w.]*\\(|(?:Complex|Float|Int|Real|Number|Any)[\\w{}]*)?(?=\\[)",
    [CLOSING] = "(?<=\\])(?:, *(?:dtype|shape|device)=[\\w.:'(), =]*| *\\)?) *[,;]? *(?:[#%].*)?$",
};

static const GRegex *regex_of(enum form form)
{
    static GRegex *compiled[PATTERNS];
    if (g_once_init_enter(&compiled[form]))
        g_once_init_leave(&compiled[form], g_regex_new(patterns[form], G_REGEX_RAW, 0, NULL));
    return compiled[form];
}

/* Blanks out the first match. The caller may read its groups from the result, which is NULL if there is none,
 * and must free it. */
static char **take(enum form form, char *line)
{
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0, end = 0;
    if (!g_regex_match(regex_of(form), line, 0, &match))
        return NULL;
    char **groups = g_match_info_fetch_all(match);
    g_match_info_fetch_pos(match, 0, &start, &end);
    memset(line + start, ' ', (size_t)(end - start));
    return groups;
}

/* NumPy 2 prints the members of a list as np.float64(-1.5). */
static void strip_numpy_scalars(char *line)
{
    g_autofree char *bare = g_regex_replace(regex_of(NUMPY_SCALAR), line, -1, 0, "\\1", 0, NULL);
    if (bare)
        g_strlcpy(line, bare, strlen(line) + 1);
}

struct wrapping strip_wrapping(char *line)
{
    struct wrapping wrapping = {.label = ""};
    if (!strpbrk(line, "[]") && !(strchr(line, '(') && !strchr("(+-.0123456789", *line)))
        return wrapping;
    strip_numpy_scalars(line);
    g_auto(GStrv) index = take(R_INDEX, line);
    g_auto(GStrv) label = index ? NULL : take(LABEL, line);
    if (index)
        *(*index[2] ? &wrapping.r_row : &wrapping.r_index) = (int)g_ascii_strtoll(index[1], NULL, 10);
    if (label)
        g_strlcpy(wrapping.label, label[1], sizeof wrapping.label);
    g_strfreev(take(OPENING, line));
    g_strfreev(take(CLOSING, line));
    return wrapping;
}
