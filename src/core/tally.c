#include "core/tally.h"

#include "base/sort.h"

#include <string.h>

static int by_rising_score(const void *left, const void *right) {
  const Standing *a = left, *b = right;
  return a->score != b->score ? COMPARE(a->score, b->score) : COMPARE(a->candidate, b->candidate);
}

void sort_standings(Standing *standings, size_t count) {
  sort_items(standings, count, sizeof *standings, by_rising_score);
}

static Tally tally_shape(const Ballots *ballots, uint32_t candidates, const Rounds *rounds) {
  Tally tally = {.candidates = candidates, .rounds = rounds ? rounds->count : ballots->longest};
  tally.dense =
      rounds || ((size_t)tally.rounds + 1) * candidates <= 2 * ballots_entries(ballots) + 4096;
  return tally;
}

size_t tally_bytes(const Ballots *ballots, uint32_t candidates, const Rounds *rounds) {
  Tally tally = tally_shape(ballots, candidates, rounds);
  size_t rows = (size_t)tally.rounds + 1, bytes = sizeof tally + rows * sizeof(Standing[2]);
  if (tally.dense) return bytes + rows * candidates * sizeof(int64_t);
  return bytes + ballots_entries(ballots) * (sizeof(int64_t) + sizeof(uint32_t)) +
         candidates * sizeof(size_t[2]) + ballots->votes * sizeof(uint32_t);
}

/* Scores only rise, so the best two can be kept up to date one score at a time. */
static void note_score(Standing leaders[2], Candidate candidate, int64_t score) {
  if (leaders[0].candidate == candidate) {
    leaders[0].score = score;
  } else if (score > leaders[0].score) {
    leaders[1] = leaders[0];
    leaders[0] = (Standing){candidate, score};
  } else if (score > leaders[1].score) {
    leaders[1] = (Standing){candidate, score};
  }
}

static void fill_table(Tally *tally, const Ballots *ballots) {
  const size_t width = tally->candidates;
  int64_t *restrict scores = tally->scores;
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    Ranking ballot = vote_ballot(ballots, vote);
    int64_t weight = vote_count(ballots, vote) * vote_weight(ballots, vote), *row = scores;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < ballot.length; i++) (row += width)[ballot.at[i]] += weight;
  }
  for (uint32_t level = 1; level <= tally->rounds; level++) {
    int64_t *row = scores + level * width;
    memcpy(tally->leaders[level], tally->leaders[level - 1], sizeof *tally->leaders);
    for (Candidate c = 0; c < width; c++)
      note_score(tally->leaders[level], c, row[c] += (row - width)[c]);
  }
}

static void fill_rounds(Tally *tally, const Ballots *ballots, const Rounds *rounds) {
  for (uint32_t number = 1; number <= rounds->count; number++) {
    const Round round = rounds->items[number - 1];
    int64_t *restrict row = tally->scores + (size_t)number * tally->candidates;
    for (size_t vote = 0; vote < ballots->votes; vote++) {
      Ranking ballot = ranking_top(vote_ballot(ballots, vote), round.places);
      int64_t weight = vote_count(ballots, vote) * vote_weight(ballots, vote);
      for (uint32_t i = 0; i < ballot.length; i++) row[ballot.at[i]] += weight * round.points[i];
    }
    memcpy(tally->leaders[number], tally->leaders[0], sizeof *tally->leaders);
    for (Candidate c = 0; c < tally->candidates; c++) note_score(tally->leaders[number], c, row[c]);
  }
}

static void add_step(Tally *tally, Candidate candidate, uint32_t level, int64_t weight) {
  size_t end = tally->end_step[candidate];
  bool first = end == tally->first_step[candidate];
  if (first || tally->step_level[end - 1] != level) {
    tally->step_level[end] = level;
    tally->scores[end] = first ? 0 : tally->scores[end - 1];
    end = ++tally->end_step[candidate];
  }
  note_score(tally->leaders[level], candidate, tally->scores[end - 1] += weight);
}

static void fill_steps(Tally *tally, const Ballots *ballots) {
  size_t entries = ballots_entries(ballots), unfinished = ballots->votes, start = 0;
  tally->first_step = (size_t *)(tally->scores + entries);
  tally->end_step = tally->first_step + tally->candidates;
  tally->step_level = (uint32_t *)(tally->end_step + tally->candidates);
  uint32_t *votes = tally->step_level + entries;
  memset(tally->end_step, 0, tally->candidates * sizeof(size_t));
  for (size_t i = 0; i < entries; i++) tally->end_step[ballots->entries[i]]++;
  for (Candidate c = 0; c < tally->candidates; c++) {
    tally->first_step[c] = start;
    start += tally->end_step[c];
    tally->end_step[c] = tally->first_step[c];
  }
  for (uint32_t vote = 0; vote < unfinished; vote++) votes[vote] = vote;
  for (uint32_t level = 1; level <= tally->rounds; level++) {
    size_t kept = 0;
    memcpy(tally->leaders[level], tally->leaders[level - 1], sizeof *tally->leaders);
    for (size_t i = 0; i < unfinished; i++) {
      Vote vote = vote_at(ballots, votes[i]);
      if (vote.approved < level) continue;
      add_step(tally, vote.ranking.at[level - 1], level, vote.count * vote.weight);
      votes[kept++] = votes[i];
    }
    unfinished = kept;
  }
}

Tally *tally_build(void *memory, const Ballots *ballots, uint32_t candidates,
                   const Rounds *rounds) {
  Tally *tally = memory;
  *tally = tally_shape(ballots, candidates, rounds);
  tally->leaders = (Standing(*)[2])(tally + 1);
  tally->scores = (int64_t *)(tally->leaders + tally->rounds + 1);
  tally->leaders[0][0] = (Standing){0, 0};
  tally->leaders[0][1] = (Standing){candidates > 1 ? 1 : NOBODY, 0};
  if (tally->dense)
    memset(tally->scores, 0, ((size_t)tally->rounds + 1) * candidates * sizeof(int64_t));
  if (rounds)
    fill_rounds(tally, ballots, rounds);
  else
    (tally->dense ? fill_table : fill_steps)(tally, ballots);
  return tally;
}

int64_t tally_score(const Tally *tally, Candidate candidate, uint32_t round) {
  round = MIN(round, tally->rounds);
  if (tally->dense) return tally->scores[(size_t)round * tally->candidates + candidate];
  size_t step = tally->first_step[candidate];
  BISECT(size_t, step, tally->end_step[candidate], tally->step_level[step] > round);
  return step > tally->first_step[candidate] ? tally->scores[step - 1] : 0;
}

Standing tally_leader(const Tally *tally, uint32_t round, Candidate except) {
  const Standing *leaders = tally->leaders[MIN(round, tally->rounds)];
  return leaders[leaders[0].candidate == except];
}
