#include "control/race.h"

Profile profile_of(Search *search) {
  const Election *election = &search->problem->election;
  Pool *pool = search->pool;
  uint32_t candidates = election->candidates;
  Profile profile = {search->problem,
                     &search->watch,
                     candidates,
                     MAX(election->ballots->longest, 1),
                     kinds_of(search, pool, BY_BALLOT),
                     .first_mention = NEW(pool, size_t, candidates + 2),
                     .rounds = NEW(pool, const Rounds *, candidates + 1)};
  profile.rounds[candidates] = election->rule.rounds;
  size_t *next = profile.first_mention + 1;
  for (size_t kind = 0; kind < profile.kinds.list.count; kind++) {
    Ranking ballot = profile.kinds.list.items[kind].ballot;
    for (uint32_t i = 0; i < ballot.length; i++) next[ballot.at[i] + 1]++;
  }
  for (Candidate c = 0; c < candidates; c++) next[c + 1] += next[c];
  profile.mentions = NEW(pool, Mention, profile.entries = next[candidates]);
  for (uint32_t kind = 0; kind < profile.kinds.list.count; kind++) {
    Ranking ballot = profile.kinds.list.items[kind].ballot;
    for (uint32_t i = 0; i < ballot.length; i++)
      profile.mentions[next[ballot.at[i]]++] = (Mention){kind, i};
  }
  return profile;
}

const Rounds *profile_rounds(const Profile *profile, uint32_t standing) {
  if (!profile->rounds[standing] && profile->problem->election.rule.rounds) {
    watch_tick(profile->watch, (size_t)100 * standing);
    profile->rounds[standing] = profile->problem->rounds_among(profile->problem, standing);
  }
  return profile->rounds[standing];
}

int64_t profile_quota(const Profile *profile, uint32_t standing, uint32_t round) {
  const Election *election = &profile->problem->election;
  if (!election->rule.rounds) return election->rule.ranked ? election->majority : TOO_COSTLY;
  return clamp_price(least_passing(&profile_rounds(profile, standing)->items[round - 1],
                                   election->ballots->total_weight));
}

Race race_of(Pool *pool, const Profile *profile) {
  uint32_t candidates = profile->candidates;
  Race race = {profile,
               NEW(pool, bool, candidates),
               .quota = profile_quota(profile, candidates, 1),
               .score = NEW(pool, int64_t, candidates),
               .early = NEW(pool, int64_t, candidates),
               .level = 1,
               .cut = NEW(pool, uint32_t, profile->kinds.list.count)};
  for (Candidate c = 0; c < candidates; c++) race.early[c] = 1 - race.quota;
  for (size_t i = 0; i < profile->kinds.list.count; i++)
    race.cut[i] = profile->kinds.list.items[i].ballot.length;
  return race;
}

/* In the Bucklin family, a candidate who comes or goes moves a ballot's cut past one other at most,
 * and so does a change of level. A ballot that is too short has its cut that far past its end. */
static inline void move_cut(Race *race, size_t kind, bool down) {
  const Kind *moved = &race->profile->kinds.list.items[kind];
  const Candidate *at = moved->ballot.at;
  uint32_t cut = race->cut[kind], length = moved->ballot.length;
  int64_t weight = down ? moved->weight : -moved->weight;
  if (cut < length) (down ? race->early : race->score)[at[cut]] += weight;
  do cut = down ? cut + 1 : cut - 1;
  while (cut < length && !race->stands[at[cut]]);
  if (cut < length) (down ? race->score : race->early)[at[cut]] += weight;
  race->cut[kind] = cut;
}

static void toggle(Race *race, Candidate c) {
  const Profile *profile = race->profile;
  const Mention *mention = profile->mentions + profile->first_mention[c],
                *end = profile->mentions + profile->first_mention[c + 1];
  bool comes = race->stands[c];
  int64_t counted = 0;
  watch_tick(profile->watch, 3 * (size_t)(end - mention));
  for (; mention < end; mention++)
    if (mention->place <= race->cut[mention->kind]) {
      counted += profile->kinds.list.items[mention->kind].weight;
      move_cut(race, mention->kind, !comes);
    }
  race->score[c] = comes ? race->score[c] + counted : 0;
  race->early[c] = comes ? race->early[c] + counted : 1 - race->quota;
}

static bool reaches(const Race *race, const int64_t *scores, Candidate whom, int64_t bar) {
  if (whom != NOBODY) return scores[whom] >= bar;
  for (Candidate c = 0; c < race->profile->candidates; c++)
    if (scores[c] >= bar) return true;
  return false;
}

static void count_levels(Race *race, Candidate whom) {
  const Profile *profile = race->profile;
  uint32_t last = MIN(race->standing, profile->longest);
  for (;;) {
    bool down = race->level < last && !reaches(race, race->score, whom, race->quota);
    if (!down && race->level <= last && !reaches(race, race->early, whom, 1)) return;
    watch_tick(profile->watch, 4 * profile->kinds.list.count + profile->candidates);
    for (size_t kind = 0; kind < profile->kinds.list.count; kind++) move_cut(race, kind, down);
    race->level = down ? race->level + 1 : race->level - 1;
  }
}

static void count_rounds(Race *race, Candidate whom) {
  const Profile *profile = race->profile;
  const Rounds *rounds = profile_rounds(profile, race->standing);
  for (Candidate c = 0; c < profile->candidates; c++) race->early[c] = -TOO_COSTLY;
  for (uint32_t number = 1;; number++) {
    const Round round = rounds->items[number - 1];
    size_t work = profile->candidates;
    memset(race->score, 0, profile->candidates * sizeof(int64_t));
    for (size_t i = 0; i < profile->kinds.list.count; i++) {
      const Kind kind = profile->kinds.list.items[i];
      for (uint32_t j = 0, place = 0; j < kind.ballot.length && place < round.places; j++, work++)
        if (race->stands[kind.ballot.at[j]])
          race->score[kind.ballot.at[j]] += kind.weight * round.points[place++];
    }
    watch_tick(profile->watch, work + profile->kinds.list.count);
    race->quota = profile_quota(profile, race->standing, number);
    if (number == rounds->count || reaches(race, race->score, whom, race->quota)) return;
    for (Candidate c = 0; c < profile->candidates; c++)
      race->early[c] = MAX(race->early[c], race->score[c] - race->quota + 1);
  }
}

void race_count(Race *race, const bool *stands, Candidate whom) {
  const Profile *profile = race->profile;
  bool by_rounds = profile->problem->election.rule.rounds;
  watch_tick(profile->watch, (size_t)3 * profile->candidates);
  for (Candidate c = 0; c < profile->candidates; c++) {
    if (race->stands[c] == stands[c]) continue;
    race->stands[c] = stands[c];
    race->standing = stands[c] ? race->standing + 1 : race->standing - 1;
    if (!by_rounds) toggle(race, c);
  }
  if (race->standing > 0) (by_rounds ? count_rounds : count_levels)(race, whom);
}
