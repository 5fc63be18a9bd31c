/* The symbols that have a name in TeX. */
#pragma once

/* As in TeX, the class of a symbol decides its slant and the space around it. */
enum atom {
    ATOM_NOTHING, /* before the first */
    ATOM_VARIABLE,
    ATOM_ORDINARY,
    ATOM_FUNCTION,
    ATOM_BINARY,
    ATOM_RELATION,
    ATOM_OPENING,
    ATOM_PUNCTUATION,
    ATOM_SPACE
};

struct tex_symbol {
    const char *name; /* without its backslash */
    const char *markup;
    enum atom atom;
};

/* NULL if there is none of that name. */
const struct tex_symbol *tex_symbol_find(const char *name);
