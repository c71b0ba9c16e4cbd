#include "control/voters/partition.h"

#include <math.h>

typedef struct {
  const bool *must, *may;
  uint32_t sure, possible; /* how many of each */
} Finalists;

/* The gap of finals with from `fewest` to `most` candidates. The friends are those whom the chair
 * wants to win: the target, or else its rivals. Each friend gets the best level that any of these
 * finals gives it, and each foe the worst. */
static double tally_final(Electorate *electorate, Finalists of, uint32_t fewest, uint32_t most) {
  const Problem *problem = electorate->search->problem;
  Pool *pool = pool_child(electorate->search->pool);
  Count count = count_new(pool, electorate->search, most);
  count.total = problem->election.ballots->total_weight;
  Role *roles = NEW(pool, Role, count.candidates);
  for (Candidate c = 0; c < count.candidates; c++) {
    bool is_target = c == problem->target, is_friend = is_target == problem->elect;
    if (is_friend ? of.may[c] : of.must[c])
      roles[c] =
          (Role){is_friend ? FRIEND : FOE, !is_target && wins_tie(problem, c) == problem->elect};
  }
  /* At most so many of those in doubt stand, and at most so many do not. */
  uint32_t in = most - of.sure, out = of.possible - fewest;
  for (size_t k = 0; k < electorate->kinds.list.count; k++) {
    Kind kind = electorate->kinds.list.items[k];
    for (uint32_t i = 0, sure = 0, doubtful = 0; i < kind.ballot.length; i++) { /* of those above */
      Candidate c = kind.ballot.at[i];
      if (!of.may[c]) continue;
      uint32_t above = roles[c].side == FRIEND ? doubtful - MIN(doubtful, out) : MIN(doubtful, in);
      if (roles[c].side != ABSENT)
        count_place(&count, c, sure + above + 1, kind.count * kind.weight);
      sure += of.must[c], doubtful += !of.must[c];
    }
    watch_tick(count.watch, kind.ballot.length);
  }
  double gap = count_gap(&count, roles);
  pool_release(electorate->search->pool, pool);
  return gap;
}

/* A rule's points may depend on the number of candidates, so each number gets a tally. */
static double tally_finals(Electorate *electorate, const bool *must, const bool *may) {
  const Election *election = &electorate->search->problem->election;
  Finalists of = {must, may, 0, 0};
  for (Candidate c = 0; c < election->candidates; c++) of.sure += must[c], of.possible += may[c];
  if (!election->rule.rounds) return tally_final(electorate, of, of.sure, of.possible);
  double gap = HUGE_VAL;
  for (uint32_t size = MAX(of.sure, 1); size <= of.possible && gap > 0; size++)
    gap = fmin(gap, tally_final(electorate, of, size, size));
  return gap;
}

#define MOST_REMEMBERED_WORDS (1 << 21)

double final_gap(Electorate *electorate, const bool *must, const bool *may) {
  const Problem *problem = electorate->search->problem;
  Pool *pool = electorate->search->pool;
  if (problem->elect && !may[problem->target]) return HUGE_VAL;
  if (!problem->elect && !must[problem->target]) return 0;
  Key *key = &electorate->key;
  key->count = 0;
  for (Candidate c = 0; c < problem->election.candidates; c++) {
    if (c % 31 == 0) PUSH(pool, *key, 0);
    LAST(*key) = 4 * LAST(*key) + must[c] + may[c];
  }
  watch_tick(&electorate->search->watch, problem->election.candidates);
  if (electorate->finals.words.count > MOST_REMEMBERED_WORDS) {
    pool_clear(electorate->finals.pool);
    electorate->finals = (Interner){.pool = electorate->finals.pool};
    electorate->final_gaps.count = 0;
  }
  size_t index = intern(&electorate->finals, key);
  if (index == electorate->final_gaps.count)
    PUSH(pool, electorate->final_gaps, tally_finals(electorate, must, may));
  return electorate->final_gaps.items[index];
}

void tally_duels(Electorate *electorate) {
  const Problem *problem = electorate->search->problem;
  bool *stands = NEW(electorate->search->pool, bool, problem->election.candidates);
  electorate->suitable = NEW(electorate->search->pool, bool, problem->election.candidates);
  for (Candidate c = 0; c < problem->election.candidates; c++) {
    stands[problem->target] = stands[c] = true;
    electorate->suitable[c] = tally_finals(electorate, stands, stands) == 0;
    stands[c] = false;
  }
}

static void count_voters(Count *part, const Problem *problem, Kind kind, int64_t voters) {
  for (uint32_t i = 0; i < kind.ballot.length; i++)
    count_place(part, kind.ballot.at[i], i + 1, voters * kind.weight);
  part->total += voters * kind.weight;
  part->majority = problem_majority(problem, part->total);
}

Partition partition_new(Electorate *electorate) {
  const Problem *problem = electorate->search->problem;
  Pool *pool = electorate->search->pool;
  uint32_t candidates = problem->election.candidates;
  Partition partition = {electorate, NEW(pool, int64_t, electorate->kinds.list.count),
                         .wins = NEW(pool, bool, candidates),
                         .stands = NEW(pool, bool, candidates)};
  for (int part = 0; part < 2; part++) {
    partition.parts[part] = count_new(pool, electorate->search, candidates);
    partition.parts[part].majority = problem_majority(problem, 0);
  }
  for (size_t k = 0; k < electorate->kinds.list.count; k++)
    count_voters(&partition.parts[1], problem, electorate->kinds.list.items[k],
                 electorate->kinds.list.items[k].count);
  return partition;
}

void partition_set(Partition *partition, size_t kind, int64_t first) {
  Search *search = partition->electorate->search;
  Kind voters = partition->electorate->kinds.list.items[kind];
  int64_t moved = first - partition->first[kind];
  if (moved == 0) return;
  partition->first[kind] = first;
  count_voters(&partition->parts[0], search->problem, voters, moved);
  count_voters(&partition->parts[1], search->problem, voters, -moved);
  watch_tick(&search->watch, 4 + 2 * (size_t)voters.ballot.length);
}

static void offer(const Partition *partition) {
  const Electorate *electorate = partition->electorate;
  Search *search = electorate->search;
  for (size_t k = 0; k < electorate->kinds.list.count; k++) {
    size_t vote = electorate->kinds.list.items[k].vote;
    for (int64_t left = partition->first[k]; left > 0; vote = electorate->kinds.next_vote[vote]) {
      int64_t voters = MIN(vote_count(search->problem->offered, vote), left);
      changes_add(&search->draft, vote, voters, 0, (Ranking){0});
      left -= voters;
    }
  }
  search_offer(search, 0);
}

double partition_try(Partition *partition) {
  Search *search = partition->electorate->search;
  uint32_t candidates = search->problem->election.candidates;
  memset(partition->stands, 0, candidates);
  for (int part = 0; part < 2; part++) {
    partition->leads[part] = count_winners(&partition->parts[part], partition->wins);
    if (partition->leads[part] > 0 || search->problem->promote)
      for (Candidate c = 0; c < candidates; c++) partition->stands[c] |= partition->wins[c];
  }
  double gap = final_gap(partition->electorate, partition->stands, partition->stands);
  if (gap == 0 && search->cost > 0) offer(partition);
  return gap;
}
