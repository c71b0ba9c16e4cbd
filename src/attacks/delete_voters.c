/* The chair removes voters. */
#include "control/control.h"

const Attack DELETE_VOTERS = {.name = "delete_voters",
                              .summary = "the chair removes voters",
                              .doing = "deleting voters",
                              .code = "DV",
                              .allowed = control_pick,
                              .picks = true,
                              .complexity = voter_control_complexity,
                              .sums_prices = true,
                              .longest_ballot = as_long_as_before};
