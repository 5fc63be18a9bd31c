#include "front/options/options.h"

#include <string.h>

#include "engine/model/scalar.h"
#include "io/read/number.h"
#include "io/read/text.h"
#include "io/write/json.h"
#include "io/write/output.h"
#include "numerics/scheme/scheme.h"

struct options *options_new(Pool *pool, const struct command_spec *commands)
{
    struct options *options = POOL_NEW(pool, struct options, 1);
    *options = (struct options){.pool = pool,
                                .commands = commands,
                                .model = &scalar_model,
                                .call = POOL_NEW(pool, struct call, 1),
                                .operands = pool_list(pool),
                                .outputs = pool_list(pool),
                                .readings = pool_keep(pool, json_array(), (GDestroyNotify)json_decref),
                                .own_schemes = pool_array(pool, sizeof(stabmap_scheme))};
    return options;
}

const char *option_text(struct options *options, enum option option)
{
    options->of[option].used = true;
    return options->of[option].text;
}

stabmap_status option_blame(const struct options *options, enum option option)
{
    const char *name = option_specs[option].name;
    const int line = options->of[option].line;
    if (options->file)
        return BAD_INPUT("%s:%d: %s: %s", options->file, line ? line : options->line, name,
                         stabmap_message());
    return option == OPT_SCHEME ? STABMAP_BAD_INPUT : BAD_INPUT("--%s: %s", name, stabmap_message());
}

stabmap_status options_all_used(const struct options *options)
{
    for (int i = 0; i < OPT_OUTPUT; i++)
        if (options->of[i].text && !options->of[i].used)
            return REFUSE(options, i, "does not apply here: %s",
                          option_specs[i].condition ? option_specs[i].condition : "leave it out");
    return STABMAP_OK;
}

bool names_no_file(const char *text)
{
    return looks_like_number(text) ||
           (strcmp(text, "-") != 0 &&
            g_regex_match_simple("^([-+.,: 0-9e]|inf|nan)*$", text, G_REGEX_CASELESS, 0));
}

static bool is_allowed(const struct options *options, enum option option)
{
    return command_takes(options->command, option) &&
           (options->file ? option != OPT_OUTPUT && option != OPT_JSON : option < OPT_COMMAND);
}

static stabmap_status find_option(const struct options *options, const char *name, enum option *found)
{
    const char *allowed[OPTIONS + 1] = {NULL}, *dashes = options->file ? "" : "--",
                                  *command = options->commands[options->command].name;
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_autoptr(GString) british = g_string_new(lower);
    g_string_replace(british, "color", "colour", 1);
    int count = 0, match = -1;
    for (int i = 0; i < OPTIONS; i++) {
        if (is_allowed(options, i))
            allowed[count++] = option_specs[i].name;
        if (same_word(british->str, option_specs[i].name))
            match = i;
    }
    if (match >= 0 && is_allowed(options, match)) {
        *found = match;
        return STABMAP_OK;
    }
    if (options->file && (match == OPT_OUTPUT || match == OPT_JSON))
        return BAD_INPUT(
            "%s belongs on the command line of 'stabmap figures'; here, choose files with formats = png, pdf",
            option_specs[match].name);
    if (match >= 0)
        return BAD_INPUT("%s%s does not apply to the command %s; see 'stabmap help %s'", dashes,
                         option_specs[match].name, command, command);
    return BAD_INPUT("unknown %s '%s%.60s'; did you mean '%s%s'?", options->file ? "key" : "option", dashes,
                     name, dashes, nearest_word(name, (struct words)WORDS(allowed)));
}

static bool is_option(const char *argument)
{
    return argument[0] == '-' &&
           (argument[1] == '-' || (g_ascii_isalpha(argument[1]) && (argument[1] == 'o' || !argument[2])));
}

static void add_schemes(struct options *options, const char *text)
{
    const char *before = options->of[OPT_SCHEME].text;
    options->of[OPT_SCHEME].text = before ? pool_text(options->pool, "%s %s", before, text) : text;
}

static stabmap_status take_operand(struct options *options, char *argument)
{
    if (options->command == COMMAND_FIGURES)
        g_ptr_array_add(options->operands, argument);
    else if (options->outputs->len && format_of(argument) >= 0)
        g_ptr_array_add(options->outputs, argument);
    else if (command_takes(options->command, OPT_SCHEME))
        add_schemes(options, argument);
    else
        return BAD_INPUT("'%.60s' is unexpected, since %s takes only options; see 'stabmap help %s'",
                         argument, options->commands[options->command].name,
                         options->commands[options->command].name);
    return STABMAP_OK;
}

/* Takes the option at **cursor, and leaves the cursor on the last argument that belongs to it. */
static stabmap_status take_option(struct options *options, char *const **cursor)
{
    char *argument = **cursor, *equals = strchr(argument, '='), *value = equals ? equals + 1 : NULL;
    const bool is_short = argument[1] != '-';
    if (is_short && argument[1] != 'o')
        return BAD_INPUT("unknown option '%s'; options are spelled out, as in '-%s'", argument, argument);
    if (is_short)
        value = argument[2] ? argument + 2 : NULL;
    g_autofree char *name =
        is_short ? g_strdup("output") : g_strndup(argument + 2, strcspn(argument + 2, "="));
    enum option option = OPT_SCHEME;
    TRY(find_option(options, name, &option));
    const char *wanted = option_spec_for(options->command, option).argument;
    if (wanted && !value && (!(*cursor)[1] || is_option((*cursor)[1])))
        return BAD_INPUT("--%s needs a value; give %s", option_specs[option].name, wanted);
    if (wanted && !value)
        value = *++*cursor;
    if (option == OPT_OUTPUT)
        g_ptr_array_add(options->outputs, value);
    else if (option == OPT_SCHEME)
        add_schemes(options, value);
    else if (option_given(options, option))
        return REFUSE(options, option,
                      "it is given twice; give it once, with commas between the entries of a list");
    else
        options->of[option].text = value ? value : "yes";
    return STABMAP_OK;
}

stabmap_status options_from_arguments(struct options *options, enum command command, char *const *arguments)
{
    options->command = command;
    for (bool ended = false; *arguments; arguments++) {
        if (!ended && strcmp(*arguments, "--") == 0)
            ended = true;
        else
            TRY(!ended && is_option(*arguments) ? take_option(options, &arguments)
                                                : take_operand(options, *arguments));
    }
    return STABMAP_OK;
}

static stabmap_status take_command(struct options *options, const char *name)
{
    const char *names[COMMANDS + 1] = {NULL};
    int count = 0, index = 0;
    for (int i = 0; i < COMMANDS; i++)
        if (command_draws(i))
            names[count++] = options->commands[i].name;
    TRY(choose_word("command for a figure", name, names, &index));
    options->command = find_name(names[index], (struct words)NAMES(options->commands));
    return STABMAP_OK;
}

static stabmap_status take_entry(struct options *options, const struct entry *entry)
{
    enum option option = OPT_SCHEME;
    TRY(find_option(options, entry->key, &option));
    g_autofree char *folder = g_path_get_dirname(options->file),
                    *path = g_build_filename(folder, entry->value, NULL);
    const bool is_input =
        (option >= OPT_POINTS && option <= OPT_FLOW) || option == OPT_SCHEMES ||
        ((option == OPT_DIFFUSIVITY || option == OPT_VELOCITY) && !names_no_file(entry->value));
    options->of[option].text =
        is_input && !g_path_is_absolute(entry->value) ? pool_text(options->pool, "%s", path) : entry->value;
    options->of[option].line = entry->line;
    return STABMAP_OK;
}

stabmap_status options_from_section(struct options *options, const char *file, const struct section *section)
{
    options->command = COMMAND_MAP;
    options->file = text_name(file);
    options->line = section->line;
    /* The command comes first, since it says which keys there are. */
    for (int pass = 0; pass < 2; pass++)
        for (unsigned i = 0; i < section->entries->len; i++) {
            const struct entry *entry = &g_array_index(section->entries, struct entry, i);
            if (pass ? take_entry(options, entry)
                     : same_word(entry->key, "command") && take_command(options, entry->value))
                return text_blame(options->file, entry->line);
        }
    return STABMAP_OK;
}

static void append_quoted(GString *command, const char *word)
{
    bool plain = *word;
    for (const char *c = word; plain && *c; c++)
        plain = g_ascii_isalnum(*c) || strchr("+,-./:_", *c);
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append(command, quoted);
}

void append_word(GString *command, const char *word)
{
    append_quoted(g_string_append_c(command, ' '), word);
}

void append_option(GString *command, const struct options *options, enum option option)
{
    const struct option_spec *spec = &option_specs[option];
    const char *text =
        option == OPT_SCHEMES && options->scheme_file ? options->scheme_file : options->of[option].text;
    if (!text)
        return;
    g_string_append_printf(command, " --%s", spec->name);
    if (spec->argument || !same_word(text, "yes"))
        append_quoted(g_string_append_c(command, !spec->argument || is_option(text) ? '=' : ' '), text);
}

const char *options_command(const struct options *options)
{
    GString *command = pool_string(options->pool, "stabmap ");
    g_string_append(command, options->commands[options->command].name);
    g_auto(GStrv) schemes =
        split_list(option_given(options, OPT_SCHEME) ? options->of[OPT_SCHEME].text : "", true);
    for (char **scheme = schemes; *scheme; scheme++)
        append_word(command, *scheme);
    for (int i = OPT_SCHEME + 1; i < OPT_BOUNDARY; i++)
        append_option(command, options, i);
    return g_string_append(command, " -o figure.")->str;
}

void note_reading(struct options *options, enum option option, const char *path, const char *contents)
{
    g_autofree char *name = g_utf8_make_valid(text_name(path), -1);
    json_t *reading = append_object(options->readings);
    put_text(reading, "option", option_specs[option].name);
    put_text(reading, "file", name);
    put_text(reading, "contents", contents);
}
