#include "io/columns.h"

#include <string.h>

#include "base/words.h"

const char *const column_names[] = {"d", "a", "a_im", "dt", "r", "label", NULL};

static const char *const rate_words[] = {"rate", "rates", NULL};

int column_of(const char *name)
{
    static const struct {
        const char *word;
        int column;
    } others[] = {{"diffusion", PARAM_D}, {"reaction", PARAM_R},        {"advection", PARAM_A},
                  {"a_re", PARAM_A},      {"advection_im", PARAM_A_IM}, {"Δt", PARAM_DT},
                  {"time_step", PARAM_DT}};
    g_autofree char *bare = g_strstrip(g_strndup(name, strcspn(name, "([{")));
    char *per = strstr(bare, " /"), *unit = per ? per : strstr(bare, " in "), *last = NULL;
    if (unit)
        *unit = '\0';
    for (char *c = bare; *c; c++)
        last = *c == ' ' || *c == '_' ? c : last;
    if (last && (find_word(last + 1, rate_words) >= 0 || strcmp(last + 1, "1/s") == 0))
        *last = '\0';
    for (int i = 0; i < COUNT(others); i++)
        if (same_word(bare, others[i].word))
            return others[i].column;
    return find_word(bare, column_names);
}

void drop_units(GPtrArray *fields)
{
    bool in_brackets = false;
    for (unsigned i = 1; i < fields->len;) {
        const char *text = g_ptr_array_index(fields, i);
        const bool bracketed = in_brackets || (*text && strchr("([{", *text));
        in_brackets = bracketed && !strpbrk(text, ")]}");
        if (bracketed || find_word(text, rate_words) >= 0)
            g_ptr_array_remove_index(fields, i);
        else
            i++;
    }
}

bool is_index_name(const char *name)
{
    static const char *const names[] = {"", "index", "Unnamed: 0", NULL};
    return find_word(name, names) >= 0;
}

bool names_complex_pair(const char *line, bool *imaginary_first)
{
    static const char *const real[] = {"re", "real", "wr", NULL};
    static const char *const imaginary[] = {"im", "imag", "img", "imaginary", "wi", NULL};
    g_autofree char *letters = g_strcanon(g_strdup(line), G_CSET_a_2_z G_CSET_A_2_Z, ' ');
    g_auto(GStrv) words = g_strsplit(letters, " ", -1);
    int first[2] = {-1, -1};
    for (int i = 0; words[i]; i++)
        for (int part = 0; part < 2; part++)
            if (first[part] < 0 && find_word(words[i], part ? imaginary : real) >= 0)
                first[part] = i;
    *imaginary_first = first[1] < first[0];
    return first[0] >= 0 && first[1] >= 0;
}
