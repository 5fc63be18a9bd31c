#include "io/read/columns.h"

#include <string.h>

#include "base/words.h"

const char *const column_names[] = {"d",        "d_im",  "a",          "a_im",  "dt",      "r",
                                    "r_im",     "dx",    "wavenumber", "state", "courant", "diffusion_number",
                                    "velocity", "label", NULL};

static const char *const rate_words[] = {"rate", "rates", NULL};

/* 0 for a word that means the real part, 1 for the imaginary part, or -1. */
static int part_named(const char *word)
{
    static const char *const real[] = {"re", "real", "wr", NULL};
    static const char *const imaginary[] = {"im", "imag", "img", "imaginary", "wi", NULL};
    if (find_word(word, real) >= 0)
        return 0;
    return find_word(word, imaginary) >= 0 ? 1 : -1;
}

int column_of(const char *name, unsigned grid_columns)
{
    static const struct {
        const char *word;
        int column;
    } others[] = {{"diffusion", PARAM_D},           {"reaction", PARAM_R},
                  {"advection", PARAM_A},           {"Δt", PARAM_DT},
                  {"time_step", PARAM_DT},          {"Δx", PARAM_DX},
                  {"theta", PARAM_WAVENUMBER},      {"cfl", PARAM_COURANT},
                  {"courant_number", PARAM_COURANT}};
    g_autofree char *bare = g_strstrip(g_strndup(name, strcspn(name, "([{")));
    char *per = strstr(bare, " /"), *unit = per ? per : strstr(bare, " in "), *last = NULL;
    if (unit)
        *unit = '\0';
    for (char *c = bare; *c; c++)
        last = *c == ' ' || *c == '_' ? c : last;
    if (last && (find_word(last + 1, rate_words) >= 0 || strcmp(last + 1, "1/s") == 0))
        *last = '\0';
    /* d_re, reaction imag */
    last = strrchr(g_strdelimit(bare, " -", '_'), '_');
    const int imaginary = last ? part_named(last + 1) : -1;
    if (imaginary >= 0)
        *last = '\0';
    int column = find_word(bare, column_names);
    for (int i = 0; i < COUNT(others); i++)
        column = same_word(bare, others[i].word) ? others[i].column : column;
    if (column >= RATE_PARAMETERS && column != LABEL && !(grid_columns >> column & 1))
        return -1;
    if (imaginary < 0)
        return column;
    return column >= 0 && column < RATE_PARAMETERS && is_real_part(column) ? column + imaginary : -1;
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

/* The words of a line: its runs of letters, which also end where a capital follows a small letter. */
static char **words_of(const char *line)
{
    g_autoptr(GString) letters = g_string_new(NULL);
    for (const char *c = line; *c; c++) {
        if (c > line && g_ascii_islower(c[-1]) && g_ascii_isupper(*c))
            g_string_append_c(letters, ' ');
        g_string_append_c(letters, g_ascii_isalpha(*c) ? *c : ' ');
    }
    return g_strsplit(letters->str, " ", -1);
}

bool names_size_or_phase(const char *name)
{
    static const char *const polar[] = {"abs", "mag", "magnitude", "modulus", "phase", "angle", "arg", NULL};
    g_auto(GStrv) words = words_of(name);
    bool found = false;
    for (char **word = words; *word; word++)
        found |= find_word(*word, polar) >= 0;
    return found;
}

unsigned parts_named(const char *line, bool *imaginary_first)
{
    g_auto(GStrv) words = words_of(line);
    unsigned parts = 0;
    *imaginary_first = false;
    for (char **word = words; *word; word++) {
        const int part = part_named(*word);
        *imaginary_first |= !parts && part == 1;
        parts |= part < 0 ? 0 : 1U << part;
    }
    return parts;
}

bool names_a_place(const char *name)
{
    static const char *const places[] = {
        "mode", "index", "idx",    "id",          "i",        "j",          "k",     "n",    "no",
        "nr",   "num",   "number", "row",         "cell",     "state",      "point", "step", "rank",
        "x",    "t",     "time",   "temperature", "position", "wavenumber", NULL};
    g_autofree char *first = g_strndup(name, strcspn(name, " _.([/"));
    return is_index_name(name) || strcmp(name, "#") == 0 || find_word(first, places) >= 0;
}

bool means_something_in_a_spectrum(const char *name)
{
    bool swapped = false;
    return parts_named(name, &swapped) || names_size_or_phase(name) || (*name && names_a_place(name));
}
