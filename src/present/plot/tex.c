#include "present/plot/tex.h"

#include <stdbool.h>
#include <string.h>

#include "present/plot/markup.h"
#include "present/plot/tex_symbols.h"

enum {
    MAX_DEPTH = 12
};

/* What a group passes on to those inside it. */
struct mode {
    bool upright; /* variables are not slanted */
    bool is_text; /* blanks count, and signs get no space of their own */
    bool in_script;
    int depth;
};

struct formula {
    const char *at; /* the next character to read */
    GString *markup;
    enum atom last;
};

static stabmap_status read_item(struct formula *formula, struct mode mode);

static void append_atom(struct formula *formula, struct mode mode, const char *markup, enum atom atom)
{
    const enum atom last = formula->last;
    const bool after_operand = last == ATOM_VARIABLE || last == ATOM_ORDINARY,
               is_operand = atom == ATOM_VARIABLE || atom == ATOM_ORDINARY || atom == ATOM_FUNCTION,
               is_spaced = !mode.in_script && !mode.is_text;
    if (atom == ATOM_BINARY && !after_operand)
        atom = ATOM_OPENING; /* the sign of a number */
    const char *around = "";
    if (is_spaced && atom == ATOM_RELATION && last != ATOM_NOTHING)
        around = "\u00a0";
    else if (is_spaced && atom == ATOM_BINARY)
        around = "\u202f";
    else if ((last == ATOM_FUNCTION && is_operand) || (atom == ATOM_FUNCTION && after_operand) ||
             (is_spaced && last == ATOM_PUNCTUATION))
        g_string_append(formula->markup, "\u202f");
    g_string_append_printf(formula->markup,
                           atom == ATOM_VARIABLE && !mode.upright ? "%s<i>%s</i>%s" : "%s%s%s", around,
                           markup, around);
    if (atom != ATOM_SPACE)
        formula->last = atom;
    else if (*markup && last != ATOM_VARIABLE && last != ATOM_ORDINARY)
        formula->last = ATOM_OPENING; /* the space is there already */
}

static void read_character(struct formula *formula, struct mode mode)
{
    const char *at = formula->at;
    formula->at = g_utf8_next_char(at);
    g_autofree char *escaped = g_markup_escape_text(at, formula->at - at);
    if (*at == '~')
        append_atom(formula, mode, "\u00a0", ATOM_SPACE);
    else if (mode.is_text)
        append_atom(formula, mode, escaped, ATOM_ORDINARY);
    else if (*at == '+' || *at == '-')
        append_atom(formula, mode, *at == '-' ? "−" : "+", ATOM_BINARY);
    else if (strchr("=<>", *at))
        append_atom(formula, mode, escaped, ATOM_RELATION);
    else if (strchr("([", *at))
        append_atom(formula, mode, escaped, ATOM_OPENING);
    else if (strchr(",;", *at))
        append_atom(formula, mode, escaped, ATOM_PUNCTUATION);
    else if (g_ascii_isalpha(*at) || g_unichar_islower(g_utf8_get_char(at)))
        append_atom(formula, mode, escaped, ATOM_VARIABLE);
    else if (*at != ' ')
        append_atom(formula, mode, *at == '\'' ? "′" : escaped, ATOM_ORDINARY);
}

/* One symbol, or a group in braces, between those two pieces of markup. `owner` is what takes it. */
static stabmap_status read_argument(struct formula *formula, struct mode mode, const char *owner,
                                    const char *before, const char *after)
{
    formula->at += strspn(formula->at, " ");
    if (!*formula->at || strchr("$}^_", *formula->at))
        return BAD_INPUT("nothing follows %s; add what it applies to, in braces", owner);
    g_string_append(formula->markup, before);
    TRY(read_item(formula, mode));
    g_string_append(formula->markup, after);
    return STABMAP_OK;
}

static stabmap_status read_script(struct formula *formula, struct mode mode)
{
    const bool is_upper = *formula->at++ == '^';
    const enum atom base = formula->last;
    if (is_upper && g_str_has_prefix(formula->at, "\\circ")) {
        formula->at += strlen("\\circ");
        append_atom(formula, mode, "°", ATOM_ORDINARY);
        return STABMAP_OK;
    }
    mode.in_script = true;
    formula->last = ATOM_NOTHING;
    TRY(is_upper ? read_argument(formula, mode, "^", "<sup>", "</sup>")
                 : read_argument(formula, mode, "_", "<sub>", "</sub>"));
    formula->last = base == ATOM_FUNCTION ? base : ATOM_ORDINARY;
    return STABMAP_OK;
}

/* An argument of a fraction or a root, which is set on the line. So one of several symbols needs brackets. */
static stabmap_status read_operand(struct formula *formula, struct mode mode, const char *owner)
{
    const size_t start = formula->markup->len;
    formula->last = ATOM_NOTHING;
    TRY(read_argument(formula, mode, owner, "", ""));
    g_autofree char *plain = markup_strip(formula->markup->str + start);
    const char *symbol = g_str_has_prefix(plain, "Δ") ? g_utf8_next_char(plain) : plain;
    if (g_utf8_strlen(symbol, -1) > 1 && plain[strspn(plain, "0123456789.")])
        g_string_append_c(g_string_insert_c(formula->markup, (gssize)start, '('), ')');
    formula->last = ATOM_ORDINARY;
    return STABMAP_OK;
}

/* An accent is a combining character, which must come straight after its letter. */
static stabmap_status read_accented(struct formula *formula, struct mode mode, const char *owner,
                                    const char *accent)
{
    GString *markup = formula->markup;
    TRY(read_argument(formula, mode, owner, "", ""));
    size_t end = markup->len;
    while (end && markup->str[end - 1] == '>')
        end = (size_t)(g_strrstr_len(markup->str, (gssize)end, "<") - markup->str);
    g_string_insert(markup, (gssize)end, accent);
    return STABMAP_OK;
}

static stabmap_status obey(struct formula *formula, struct mode mode, const char *command)
{
    static const struct {
        const char *command, *before, *after;
        bool is_text, is_function;
    } fonts[] = {{"\\mathrm", "", "", false, false},        {"\\operatorname", "", "", false, true},
                 {"\\mathit", "<i>", "</i>", false, false}, {"\\mathbf", "<b>", "</b>", false, false},
                 {"\\text", "", "", true, false},           {"\\textrm", "", "", true, false},
                 {"\\textit", "<i>", "</i>", true, false},  {"\\textbf", "<b>", "</b>", true, false}};
    static const char *const accents[][2] = {
        {"\\hat", "\u0302"}, {"\\tilde", "\u0303"}, {"\\bar", "\u0304"}, {"\\dot", "\u0307"}};
    for (int i = 0; i < COUNT(fonts); i++)
        if (strcmp(command, fonts[i].command) == 0) {
            mode.upright = true;
            mode.is_text = fonts[i].is_text;
            TRY(read_argument(formula, mode, command, fonts[i].before, fonts[i].after));
            formula->last = fonts[i].is_function ? ATOM_FUNCTION : formula->last;
            return STABMAP_OK;
        }
    for (int i = 0; i < COUNT(accents); i++)
        if (strcmp(command, accents[i][0]) == 0)
            return read_accented(formula, mode, command, accents[i][1]);
    if (strcmp(command, "\\sqrt") == 0 && *formula->at != '[') {
        append_atom(formula, mode, "√", ATOM_ORDINARY);
        return read_operand(formula, mode, command);
    }
    if (strcmp(command, "\\frac") == 0) {
        TRY(read_operand(formula, mode, command));
        g_string_append_c(formula->markup, '/');
        return read_operand(formula, mode, command);
    }
    const struct tex_symbol *symbol = tex_symbol_find(command + 1);
    if (!symbol)
        return BAD_INPUT("unknown TeX command '%.40s'; type the character itself, or use another command",
                         command);
    append_atom(formula, mode, symbol->markup, symbol->atom);
    return STABMAP_OK;
}

/* A command's name is a run of letters, or one other character. */
static stabmap_status read_command(struct formula *formula, struct mode mode)
{
    const char *start = formula->at, *end = start + 1;
    while (g_ascii_isalpha(*end))
        end++;
    if (end == start + 1 && *end)
        end = g_utf8_next_char(end);
    g_autofree char *command = g_strndup(start, (size_t)(end - start));
    formula->at = end;
    return obey(formula, mode, command);
}

/* Up to the closing brace or $, and past it. */
static stabmap_status read_group(struct formula *formula, struct mode mode, char closing)
{
    for (formula->at++; *formula->at != closing;) {
        if (!*formula->at || *formula->at == '$')
            return closing == '$' ? BAD_INPUT("a $ is not closed; close it, or write \\$ for a dollar sign")
                                  : BAD_INPUT("a { is not closed; close it");
        if (*formula->at == '}')
            return BAD_INPUT("a } has no {; remove it, or write \\} for a brace");
        TRY(read_item(formula, mode));
    }
    formula->at++;
    return STABMAP_OK;
}

static stabmap_status read_item(struct formula *formula, struct mode mode)
{
    if (++mode.depth > MAX_DEPTH)
        return BAD_INPUT("the mathematics is nested too deeply; simplify it");
    if (*formula->at == '{')
        return read_group(formula, mode, '}');
    if (*formula->at == '\\')
        return read_command(formula, mode);
    if (*formula->at == '^' || *formula->at == '_')
        return read_script(formula, mode);
    read_character(formula, mode);
    return STABMAP_OK;
}

stabmap_status tex_to_markup(const char *text, GString *markup)
{
    g_autofree char *printable = markup_printable(text);
    struct formula formula = {.at = printable, .markup = markup};
    while (*formula.at) {
        if (*formula.at == '$') {
            formula.last = ATOM_NOTHING;
            TRY(read_group(&formula, (struct mode){0}, '$'));
            continue;
        }
        formula.at += g_str_has_prefix(formula.at, "\\$");
        const char *end = g_utf8_next_char(formula.at);
        g_autofree char *escaped = g_markup_escape_text(formula.at, end - formula.at);
        g_string_append(markup, escaped);
        formula.at = end;
    }
    return STABMAP_OK;
}
