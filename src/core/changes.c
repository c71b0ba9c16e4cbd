#include "core/changes.h"

#include <string.h>

void changes_add(Changes *changes, size_t vote, int64_t count, int64_t weight, Ranking ballot) {
  if (count == 0) return;
  Change *last = changes->list.count ? &LAST(changes->list) : NULL;
  Change change = {vote, count, weight, changes->entries.count, ballot.length};
  if (last && ranking_equal(change_ballot(changes, last), ballot)) {
    if (last->vote == vote && last->weight == weight && count <= NUMBER_LIMIT - last->count) {
      last->count += count;
      return;
    }
    change.start = last->start; /* bribed voters often all cast one ballot: store it once */
  } else {
    RESERVE(changes->pool, changes->entries, change.start + ballot.length);
    for (uint32_t i = 0; i < ballot.length; i++)
      changes->entries.items[changes->entries.count++] = ballot.at[i];
  }
  PUSH(changes->pool, changes->list, change);
}

void changes_sort(Changes *changes) {
  SORT_BY(changes->pool, changes->list.items, changes->list.count, Change, vote, false);
}

size_t changes_extra_entries(const Changes *changes, const Ballots *original) {
  size_t entries = 0;
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    entries += change->length +
               (change->vote == NEW_VOTERS ? 0 : vote_ranking(original, change->vote).length);
  }
  return entries;
}

/* A voter who ranked beyond the approval line keeps that order for those not approved. */
static const char *push_change(Ballots *out, const Changes *changes, const Change *change,
                               const Ballots *original, bool *approved) {
  Ranking ballot = change_ballot(changes, change);
  Candidate *ranking = memcpy(ballots_end(out), ballot.at, ballot.length * sizeof(Candidate));
  Vote vote = {{ranking, ballot.length}, ballot.length, change->count, change->weight};
  if (change->vote == NEW_VOTERS) return ballots_push(out, &vote);
  Vote old = vote_at(original, change->vote);
  if (old.approved < old.ranking.length) {
    for (uint32_t i = 0; i < ballot.length; i++) approved[ballot.at[i]] = true;
    for (uint32_t i = 0; i < old.ranking.length; i++)
      if (!approved[old.ranking.at[i]]) ranking[vote.ranking.length++] = old.ranking.at[i];
    for (uint32_t i = 0; i < ballot.length; i++) approved[ballot.at[i]] = false;
  }
  return ballots_push(out, &vote);
}

const char *changes_apply(Pool *pool, const Changes *changes, const Election *original,
                          Ballots *out) {
  const Ballots *ballots = original->ballots;
  const Change *list = changes->list.items;
  bool *approved = NEW(pool, bool, original->candidates),
       *placed = NEW(pool, bool, changes->list.count);
  const char *fault = NULL;
  for (size_t index = 0, next = 0; index < ballots->votes && !fault; index++) {
    Vote vote = vote_at(ballots, index);
    size_t first = next;
    for (; next < changes->list.count && list[next].vote == index; next++)
      vote.count -= list[next].count;
    if (next > first && vote.count == 0) {
      placed[first] = true;
      fault = push_change(out, changes, &list[first], ballots, approved);
    } else {
      fault = ballots_push(out, &vote);
    }
  }
  for (size_t i = 0; i < changes->list.count && !fault; i++)
    if (!placed[i]) fault = push_change(out, changes, &list[i], ballots, approved);
  pool_release(pool, approved);
  pool_release(pool, placed);
  return fault;
}
