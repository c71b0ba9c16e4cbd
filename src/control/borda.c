#include "control/borda.h"

enum { MOST_CANDIDATES = 1024 };

struct Borda {
  const Profile *profile;
  int64_t shift;
  Standing *scores, *leads; /* a rising row for each candidate; a lead is over the target */
};

static bool is_borda(const Profile *profile) {
  for (uint32_t size = profile->candidates; size > 1; size--) {
    const Rounds *rounds = profile_rounds(profile, size);
    if (!rounds || rounds->count > 1 || rounds->items->places != size - 1) return false;
    for (uint32_t i = 0; i + 1 < size; i++)
      if (rounds->items->points[i] != size - 1 - i) return false;
  }
  return profile->candidates > 1;
}

/* Each term is less half the total weight, so that a field's size does not widen the bounds. */
Borda *borda_of(Pool *pool, const Profile *profile) {
  size_t width = profile->candidates, cells = width * width;
  int64_t total = profile->problem->election.ballots->total_weight;
  if (width > MOST_CANDIDATES || (wide)total * width > NUMBER_LIMIT / 4 || !is_borda(profile))
    return NULL;
  Borda *borda = NEW(pool, Borda, 1);
  *borda = (Borda){profile, total * (int64_t)width, NEW(pool, Standing, cells),
                   NEW(pool, Standing, cells)};
  for (Candidate c = 0; c < width; c++) {
    Standing *row = borda->scores + c * width;
    int64_t ranked = 0;
    for (size_t i = profile->first_mention[c]; i < profile->first_mention[c + 1]; i++) {
      Mention mention = profile->mentions[i];
      Kind kind = profile->kinds.list.items[mention.kind];
      watch_tick(profile->watch, mention.place + 1);
      ranked += kind.weight;
      for (uint32_t j = 0; j <= mention.place; j++) row[kind.ballot.at[j]].score -= kind.weight;
    }
    for (Candidate x = 0; x < width; x++) row[x] = (Standing){x, row[x].score + ranked - total / 2};
  }
  const Standing *target = borda->scores + profile->problem->target * width;
  for (size_t i = 0; i < cells; i++)
    borda->leads[i] =
        (Standing){target[i % width].candidate, borda->scores[i].score - target[i % width].score};
  for (size_t row = 0; row < cells; row += width) {
    sort_standings(borda->scores + row, width);
    sort_standings(borda->leads + row, width);
  }
  return borda;
}

/* The highest or lowest sum if `c` stands: it has the terms that help while there is room, and then
 * those that hurt least until the field is large enough. */
static int64_t extreme(const Standing *terms, size_t width, Field field, Candidate c,
                       bool highest) {
  uint32_t size = field.size.high - field.joins + (field.states[c] == OPEN);
  int64_t sum = 0;
  for (size_t i = 0; i < width; i++) {
    Standing term = terms[c * width + (highest ? width - 1 - i : i)];
    uint8_t state = term.candidate == c ? IN : field.states[term.candidate];
    bool joins =
        state == OPEN && size < ((term.score > 0) == highest ? field.size.high : field.size.low);
    size += joins;
    sum += state == IN || joins ? term.score : 0;
  }
  return sum;
}

void borda_bounds(const Borda *borda, Field field, int64_t (*scores)[SIDES]) {
  const Problem *problem = borda->profile->problem;
  size_t width = borda->profile->candidates;
  watch_tick(borda->profile->watch, 6 * width * width);
  for (Candidate c = 0; c < width; c++)
    for (int side = MOST; side <= LEAST && field.states[c] != OUT; side++)
      scores[c][side] = borda->shift + extreme(borda->scores, width, field, c, side == MOST);
  for (Candidate c = 0; c < width; c++)
    if (field.states[c] != OUT)
      scores[c][VERSUS] = scores[problem->target][problem->elect ? MOST : LEAST] +
                          extreme(borda->leads, width, field, c, !problem->elect);
}
