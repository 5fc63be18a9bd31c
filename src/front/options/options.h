/* The options of one command or figure, as text, and where each came from. */
#pragma once

#include <glib.h>
#include <jansson.h>

#include "base/call.h"
#include "front/options/table.h"
#include "io/read/region.h"

struct style;

struct setting {
    const char *text; /* NULL if it was not given */
    int line;
    bool used;
};

struct options {
    Pool *pool;                          /* holds them, and the request that is read from them */
    const struct command_spec *commands; /* indexed by enum command */
    enum command command;
    const char *file; /* the region file; NULL for the command line */
    int line;         /* of the section */
    struct setting of[OPTIONS];
    GPtrArray *operands, *outputs;
    json_t *readings; /* for each data file that has been read, its name and what it held */
    unsigned formats; /* a bit for each among the outputs, once plan_read has begun */
    bool wants_json;
    struct style *style;         /* once plan_read has begun */
    int cases;                   /* that the figure has, which the command's reader counts */
    int pairs;                   /* the length of the lists that --paired joins; 0 without it */
    const struct model *model;   /* that read_model has made */
    const struct system *system; /* that it is made of; or NULL */
    struct call *call;           /* that the work of the command belongs to */
    GArray *own_schemes;         /* of stabmap_scheme */
    GHashTable *scheme_words; /* for each scheme that read_methods made, the arguments that name it alone */
    const char *scheme_file;  /* that they came from, if --schemes does not say */
};

struct options *options_new(Pool *pool, const struct command_spec *commands);

/* `arguments` are those after the command's name, and end with NULL. */
stabmap_status options_from_arguments(struct options *options, enum command command, char *const *arguments);

/* Paths in the section become relative to the file's folder. */
stabmap_status options_from_section(struct options *options, const char *file, const struct section *section);

static inline bool option_given(const struct options *options, enum option option)
{
    return options->of[option].text != NULL;
}

/* The text, or NULL. This counts as using the option. */
const char *option_text(struct options *options, enum option option);

/* Puts the option, or its file and line, before the message. */
stabmap_status option_blame(const struct options *options, enum option option);
#define REFUSE(options, option, ...)                                                                         \
    (set_message(__VA_ARGS__), option_blame(options, option), STABMAP_BAD_INPUT)

/* For the status of reading an option's file, whose message names that file. In a region file, it puts the
 * line before that. */
static inline stabmap_status blame_file(const struct options *options, enum option option,
                                        stabmap_status status)
{
    return status && options->file ? option_blame(options, option) : status;
}

/* For an option that takes a number or a file: whether the text is meant as numbers. */
bool names_no_file(const char *text);

/* Refuses an option that was given but that nothing has used. */
stabmap_status options_all_used(const struct options *options);

/* For a shell: a blank and the word, quoted if need be; and a blank and the option, if it was given. */
void append_word(GString *command, const char *word);
void append_option(GString *command, const struct options *options, enum option option);

/* A shell command that makes the same image, once an extension is appended. */
const char *options_command(const struct options *options);

/* Tells the user what a file held, so that a misreading shows. */
void note_reading(struct options *options, enum option option, const char *path, const char *contents);
