#include "core/election.h"

uint32_t election_level(const Election *election) {
  for (uint32_t level = 1; election->rule.ranked && level <= election->tally->levels; level++)
    if (tally_leader(election->tally, level, NOBODY).score >= election->majority) return level;
  return 0;
}

WinningLine election_winning_line(const Election *election) {
  uint32_t level = election_level(election);
  if (level > 0 && election->rule.simplified) return (WinningLine){level, election->majority};
  if (level == 0) level = election->candidates;
  return (WinningLine){level, tally_leader(election->tally, level, NOBODY).score};
}
