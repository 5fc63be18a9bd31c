#include "front/options/values.h"

#include "io/write/output.h"

static stabmap_status blamed(const struct options *options, enum option option, stabmap_status status)
{
    return status ? option_blame(options, option) : STABMAP_OK;
}

static stabmap_status check_numbers(const struct numbers *numbers, int forms, double lo, double hi)
{
    if (numbers->is_range && !(forms & ALLOW_RANGE))
        return BAD_INPUT("a range does not apply here; give a number");
    if (!numbers->is_range && numbers->count > 1 && !(forms & ALLOW_LIST))
        return BAD_INPUT("a list does not apply here; give one number%s",
                         forms & ALLOW_RANGE ? ", or LO:HI" : "");
    if (numbers->count > MAX_CASES)
        return BAD_INPUT("the list is too long; give at most %d numbers", MAX_CASES);
    for (int i = 0; i < numbers->count; i++) {
        if (numbers->at[i] <= 0 && lo == MIN_DT)
            return BAD_INPUT("%g is not positive; give a number above 0", numbers->at[i]);
        if (numbers->at[i] < lo || numbers->at[i] > hi)
            return BAD_INPUT("%.15g is out of range; give a number from %.10g to %.10g", numbers->at[i], lo,
                             hi);
    }
    return STABMAP_OK;
}

stabmap_status option_numbers(struct options *options, enum option option, int forms, double lo, double hi,
                              struct numbers *numbers)
{
    const char *text = option_text(options, option);
    if (!text)
        return STABMAP_OK;
    /* A file may come from a locale with decimal commas, and so may one number. */
    TRY(blamed(options, option, parse_numbers(text, options->file || !(forms & ALLOW_LIST), numbers)));
    return blamed(options, option, check_numbers(numbers, forms, lo, hi));
}

stabmap_status option_number(struct options *options, enum option option, double lo, double hi, double *value)
{
    const char *text = option_text(options, option);
    struct numbers numbers = {.count = 1};
    if (!text)
        return STABMAP_OK;
    const bool several = strchr(text, ':') || strstr(text, ", ");
    TRY(blamed(options, option,
               several ? parse_numbers(text, true, &numbers) : parse_number(text, numbers.at)));
    TRY(blamed(options, option, check_numbers(&numbers, 0, lo, hi)));
    *value = numbers.at[0];
    return STABMAP_OK;
}

stabmap_status option_integer(struct options *options, enum option option, int lo, int hi, int *value)
{
    const char *text = option_text(options, option);
    return text ? blamed(options, option, parse_integer(text, lo, hi, value)) : STABMAP_OK;
}

stabmap_status option_flag(struct options *options, enum option option, bool *value)
{
    static const char *const answers[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};
    const char *text = option_text(options, option);
    int index = *value;
    if (text)
        TRY(blamed(options, option, choose_word("value", text, answers, &index)));
    *value = index % 2;
    return STABMAP_OK;
}

stabmap_status option_word(struct options *options, enum option option, int *index)
{
    const char *text = option_text(options, option);
    return text ? blamed(options, option,
                         choose_name("value", text, option_choices(options->command, option), index))
                : STABMAP_OK;
}

/* With no choices, the entries are counts of sweeps. */
static stabmap_status parse_list(const char *text, struct words choices, int least, struct integers *list)
{
    g_auto(GStrv) items = split_list(text, choices.first != NULL);
    if (!*items || g_strv_length(items) > MAX_CASES)
        return BAD_INPUT("the list is %s; give from 1 to %d entries", *items ? "too long" : "empty",
                         MAX_CASES);
    for (list->count = 0; items[list->count]; list->count++) {
        const char *item = items[list->count];
        int *entry = &list->at[list->count];
        if (choices.first)
            TRY(choose_name("value", item, choices, entry));
        else if (same_word(item, "limit"))
            *entry = STABMAP_FIXED_POINT;
        else if (same_word(item, "order"))
            *entry = SWEEPS_BY_ORDER;
        else
            TRY(parse_integer(item, least, MAX_SWEEPS, entry));
    }
    return STABMAP_OK;
}

stabmap_status option_words(struct options *options, enum option option, struct integers *indices)
{
    const char *text = option_text(options, option);
    return text ? blamed(options, option,
                         parse_list(text, option_choices(options->command, option), 0, indices))
                : STABMAP_OK;
}

stabmap_status option_sweeps(struct options *options, int least, struct integers *sweeps)
{
    const char *text = option_text(options, OPT_SWEEPS);
    return text ? blamed(options, OPT_SWEEPS, parse_list(text, (struct words){0}, least, sweeps))
                : STABMAP_OK;
}

stabmap_status option_required(const struct options *options, enum option option)
{
    if (option_given(options, option))
        return STABMAP_OK;
    return REFUSE(options, option, "it is missing; give a value, as in 'stabmap %s %s'",
                  options->commands[options->command].name, options->commands[options->command].example);
}

stabmap_status options_finish(const struct options *options, unsigned formats)
{

    TRY(options_all_used(options));
    if (options->formats & ~formats) {
        set_message("there is no .%s file of this result; choose from",
                    format_names[g_bit_nth_lsf(options->formats & ~formats, -1)]);
        for (int format = 0; format < FORMATS; format++)
            if (formats >> format & 1)
                set_message("%s .%s", stabmap_message(), format_names[format]);
        return option_blame(options, options->file ? OPT_FORMATS : OPT_OUTPUT);
    }
    const char *boundary = options->of[OPT_BOUNDARY].text;
    if (boundary && format_of(boundary) != FORMAT_CSV)
        return REFUSE(options, OPT_BOUNDARY, "curves are written as CSV; end the name with .csv");
    return STABMAP_OK;
}
