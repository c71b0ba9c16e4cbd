#include "core/ballots.h"

#include <string.h>

size_t ballots_bytes(size_t votes, size_t entries) {
  return (votes + 1) * sizeof(size_t) + votes * (2 * sizeof(int64_t) + sizeof(uint32_t)) +
         entries * sizeof(Candidate);
}

Ballots ballots_init(void *memory, size_t votes, size_t entries) {
  Ballots ballots = {.vote_capacity = votes, .entry_capacity = entries, .shortest = UINT32_MAX};
  ballots.count = memory;
  ballots.weight = ballots.count + votes;
  ballots.start = (size_t *)(ballots.weight + votes);
  ballots.approved = (uint32_t *)(ballots.start + votes + 1);
  ballots.entries = ballots.approved + votes;
  ballots.start[0] = 0;
  return ballots;
}

static void store_number(int64_t *column, bool *in_use, size_t vote, int64_t value) {
  if (!*in_use && value == 1) return;
  for (size_t i = *in_use ? vote : 0; i < vote; i++) column[i] = 1;
  column[vote] = value;
  *in_use = true;
}

const char *ballots_push(Ballots *ballots, const Vote *vote) {
  size_t index = ballots->votes;
  wide total = ballots->total_weight + (wide)vote->count * vote->weight;
  if (total > NUMBER_LIMIT) return "the total weight exceeds the limit of 2^62";
  if (vote->count > NUMBER_LIMIT - ballots->voters)
    return "the number of voters exceeds the limit of 2^62";
  if (index >= VOTE_LIMIT) return "the number of votes exceeds the limit of 2^31";
  if (vote->ranking.length > 0 && vote->ranking.at != ballots_end(ballots))
    memcpy(ballots_end(ballots), vote->ranking.at, vote->ranking.length * sizeof(Candidate));
  store_number(ballots->count, &ballots->has_counts, index, vote->count);
  store_number(ballots->weight, &ballots->has_weights, index, vote->weight);
  if (!ballots->has_tails && vote->approved < vote->ranking.length) {
    for (size_t i = 0; i < index; i++) ballots->approved[i] = vote_ranking(ballots, i).length;
    ballots->has_tails = true;
  }
  if (ballots->has_tails) ballots->approved[index] = vote->approved;
  ballots->start[index + 1] = ballots->start[index] + vote->ranking.length;
  ballots->votes++;
  ballots->total_weight = (int64_t)total;
  ballots->voters += vote->count;
  ballots->longest = MAX(ballots->longest, vote->approved);
  ballots->shortest = MIN(ballots->shortest, vote->approved);
  return NULL;
}

bool ranking_equal(Ranking a, Ranking b) {
  return a.length == b.length && (a.length == 0 || !memcmp(a.at, b.at, a.length * sizeof *a.at));
}

Ranking ranking_shifted(Ranking ranking, uint32_t from, uint32_t to, Candidate *out) {
  memcpy(out, ranking.at, ranking.length * sizeof *out);
  for (uint32_t i = from; i < to; i++) out[i - 1] = ranking.at[i];
  for (uint32_t i = to; i < from; i++) out[i] = ranking.at[i - 1];
  out[to - 1] = ranking.at[from - 1];
  return (Ranking){out, ranking.length};
}

Ranking ranking_extended(Ranking ranking, Candidate added, Candidate *out) {
  memcpy(out, ranking.at, ranking.length * sizeof *out);
  out[ranking.length] = added;
  return (Ranking){out, ranking.length + 1};
}
