#include "front/options/paired.h"

/* It works on a copy of the options, since counting a list is not yet using it. */
static stabmap_status count_entries(struct options options, enum option option, int *count)
{
    struct numbers steps = {0};
    if (option == OPT_DT) {
        TRY(option_numbers(&options, option, ALLOW_LIST | ALLOW_RANGE, MIN_DT, MAX_MAGNITUDE, &steps));
        *count = steps.is_range ? 1 : steps.count;
        return STABMAP_OK;
    }
    g_auto(GStrv) entries = split_list(options.of[option].text, option != OPT_SWEEPS);
    *count = (int)g_strv_length(entries);
    return STABMAP_OK;
}

stabmap_status read_pairing(struct options *options)
{
    bool is_paired = false;
    enum option first = OPTIONS;
    TRY(option_flag(options, OPT_PAIRED, &is_paired));
    for (enum option option = 0; is_paired && option < OPTIONS; option++) {
        int count = 0;
        if (option_given(options, option) &&
            (option <= OPT_GUESS || option == OPT_FORMULAS || option == OPT_SWEEPS || option == OPT_DT))
            TRY(count_entries(*options, option, &count));
        if (count > 1 && first == OPTIONS) {
            first = option;
            options->pairs = count;
        }
        if (count > 1 && count != options->pairs)
            return REFUSE(options, OPT_PAIRED,
                          "%s has %d entries and %s has %d; give the lists one length, or a single entry",
                          option_specs[first].name, options->pairs, option_specs[option].name, count);
    }
    return STABMAP_OK;
}
