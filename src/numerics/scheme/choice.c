#include "numerics/scheme/choice.h"

#include "numerics/scheme/qdelta.h"

const char *const choice_names[] = {"start",    "qdelta", "qdelta_a", "qdelta_d",
                                    "qdelta_r", "end",    "guess",    NULL};

struct words choice_values(enum choice choice)
{
    if (choice >= CHOICE_QDELTA && choice <= CHOICE_QDELTA_R)
        return (struct words)NAMES(qdelta_table);
    return (struct words)WORDS(choice == CHOICE_START ? start_names
                               : choice == CHOICE_END ? end_names
                                                      : guess_names);
}

stabmap_status scheme_choose(stabmap_scheme *scheme, enum choice choice, int value)
{
    if (!scheme->sweep)
        return BAD_INPUT("%s takes no sweeps, so %s does not apply to it; leave that out", scheme->name,
                         choice_names[choice]);
    switch (choice) {
    case CHOICE_START:
        return scheme_set_start(scheme, value);
    case CHOICE_END:
        return scheme_set_end(scheme, value);
    case CHOICE_GUESS:
        return scheme_set_guess(scheme, value);
    case CHOICE_QDELTA:
        TRY(scheme_set_qdelta(scheme, DIFFUSION, &qdelta_table[value]));
        return scheme_set_qdelta(scheme, REACTION, &qdelta_table[value]);
    default:
        return scheme_set_qdelta(scheme, (enum part)(choice - CHOICE_QDELTA_A), &qdelta_table[value]);
    }
}
