/* An attack's witness: which voters cast which new ballots. */
#pragma once

#include "base/sort.h"
#include "core/election.h"

/* The `vote` of manipulators, who are not among the votes. */
#define NEW_VOTERS SIZE_MAX

/* `count` voters of the vote now cast this ballot, each with this weight. */
typedef struct {
  size_t vote;
  int64_t count, weight;
  size_t start;
  uint32_t length;
} Change;

typedef struct Changes {
  Pool *pool;
  VECTOR(Change) list;
  VECTOR(Candidate) entries;
} Changes;

/* Does nothing for a count of 0, and joins the last change if only the counts differ. */
void changes_add(Changes *changes, size_t vote, int64_t count, int64_t weight, Ranking ballot);
/* Puts the changes in order of votes. */
void changes_sort(Changes *changes);

static inline void changes_reset(Changes *changes) {
  changes->list.count = changes->entries.count = 0;
}

static inline Ranking change_ballot(const Changes *changes, const Change *change) {
  return (Ranking){changes->entries.items + change->start, change->length};
}

/* The room that `changes_apply` needs beyond that of the original ballots. */
size_t changes_extra_entries(const Changes *changes, const Ballots *original);

/* Writes the ballots after valid changes, in order of votes, to the empty `out`. Every vote keeps
 * its index: a change takes the vote's place if no voter stays, and otherwise goes at the end.
 * Returns the limit that was broken, or NULL. */
const char *changes_apply(Pool *pool, const Changes *changes, const Election *original,
                          Ballots *out);
