/* All that the program knows of one attack. Only its names and its definition are required. The
 * rest makes it faster, and whatever is left out costs speed and never an answer. */
#pragma once

#include "core/changes.h"
#include "core/prices.h"

typedef struct Problem Problem;
typedef struct Search Search;
typedef struct Stage Stage;
typedef struct StageMethod StageMethod;
typedef struct Moves Moves;

/* Whom the changes are to. A pool's voters, and spoilers, take no part unless they are picked. */
typedef enum { VOTES, COALITION, POOL, CANDIDATES, SPOILERS } Subject;

/* What one voter may be paid to cast. */
typedef struct {
  int64_t price, weight;
  Ranking ballot;
} Move;

/* What decides a problem's complexity and algorithms. */
typedef struct {
  bool elect, unique, tie_break, has_budget, promote, runoff;
  bool complete, ranked, simplified;        /* as in Rule */
  bool by_threshold, by_rounds, by_winners; /* how a user, or Lua, defined the rule */
  bool weighted, priced;                    /* some weight, or some price, is not 1 */
  bool equal_weights, equal_prices; /* among the voters who can change and have any weight */
  bool one_manipulator;
  bool moves_weight;
  bool unknown_quota; /* the total weight moves too far to follow a threshold */
} Case;

static inline bool in_bucklin_family(const Case *c) { return !c->by_rounds && !c->by_winners; }

/* Bucklin or fallback as the paper has them. */
static inline bool is_papers_rule(const Case *c) {
  return in_bucklin_family(c) && c->ranked && !c->simplified && !c->by_threshold && !c->tie_break;
}

/* Work on one stage. It offers the search any better attack it finds, and returns a new bound for
 * the stage. Until that reaches the cutoff, the stage comes back with more `effort`. */
typedef wide Attempt(StageMethod *method, Stage *stage, int effort);

typedef struct {
  const char *name;               /* as `result.method` gives it */
  bool (*applies)(const Case *c); /* always, if NULL */
  Attempt *attempt;
  void (*run)(Search *search); /* in its place, for one without stages */
  const char *module;          /* or else the Lua module of one of the paper's algorithms */
  bool by_request;             /* `auto` never takes it */
  bool stops_in_budget; /* it is not polynomial, so the first attack within a budget will do */
} Algorithm;

typedef enum { UNKNOWN_CLASS, IN_P, NP_COMPLETE } Complexity;

/* Where a class that Faliszewski, Reisch, Rothe and Schend give holds. Their hardness proofs are
 * for the two full rules, and for electing by bribery under approval. */
static inline Complexity papers_class(const Case *c, Complexity given) {
  if (!in_bucklin_family(c) || c->by_threshold || c->tie_break) return UNKNOWN_CLASS;
  return given == IN_P || (c->ranked ? !c->simplified : c->elect) ? given : UNKNOWN_CLASS;
}

/* For `longest_ballot`, where no ballot grows. */
static inline uint32_t as_long_as_before(const Problem *problem) { return (void)problem, 0; }

typedef struct Attack {
  const char *name, *summary; /* the help has room for 50 letters of the summary */
  const char *doing;          /* as the subject of a sentence, if its name will not do */
  const char *code;           /* its letters in the literature's names of problems */
  Subject subject;
  bool needs_ranking; /* it makes no sense for sets of approvals */
  bool needs_line;    /* it changes a ballot's length, so complete ballots will not do */

  /* The definition, which the checker uses: one of these two. */

  /* The price for one voter of the vote to cast another valid ballot, or FORBIDDEN. `scratch` has
   * one zero per candidate, and is left so. */
  int64_t (*price)(const Problem *problem, size_t vote, Ranking ballot, uint32_t *scratch);
  /* Gives the voter's move of that index, from 0; false if there are no more. */
  bool (*allowed)(const Problem *problem, size_t vote, size_t index, Move *move);

  /* Control: a voter or candidate has one move, so a change only says who is picked. */
  bool picks;
  bool splits; /* it takes `ties`, and no price */
  /* If the changes decide who stands, and leave the ballots alone: marks those who do. */
  void (*finalists)(Pool *pool, const Problem *problem, const Changes *changes, bool *stands);

  /* If a vote may have a list of prices: how many entries can apply, and what they are. By default
   * they are for the amounts from 1, and may not fall. */
  size_t (*price_entries)(const Problem *problem, Vote vote);
  void (*list_prices)(PriceReader *reader, Vote vote, size_t entries);
  bool shows_swaps; /* a result lists the swaps of each change */
  /* Only from a source that was read. */
  Complexity (*complexity)(const Case *c);

  /* Promises, each of which lets a solver skip work. The specs hold an attack's answers against
   * those that it gives without any of the fields from here on. */

  bool sums_prices; /* a change costs a sum of one or more of the vote's prices */
  bool any_ballot;  /* a voter who changes may cast any ballot, at one price */
  bool never_takes; /* no change lowers any score */
  /* No useful new ballot is longer than this, or than the longest old one. */
  uint32_t (*longest_ballot)(const Problem *problem);
  /* A price that no ballot beginning with `prefix` is below, given that the prefix one shorter is
   * possible; INFINITE_COST if there is no such ballot. */
  wide (*prefix_price)(const Problem *problem, size_t vote, Ranking prefix);
  /* Adds the voter's moves by `moves_add` or `moves_write` (search/moves.h). It may leave out one
   * that does no more for the stage's conditions than staying, or than a listed move that costs no
   * more. Minding the cutoff and the allowance only saves time. */
  void (*moves)(Moves *moves, size_t vote);
  /* For moves too many to list: a few of them that make a first attack, the best of them at the
   * `worth` of each zone (search/columns.h), a compact program in their place, and how many rows to
   * add to a menu program at a time. */
  void (*simple_moves)(Moves *moves, size_t vote);
  void (*best_moves)(Moves *moves, size_t vote);
  const struct Compact *compact;
  size_t rows_at_once;
  /* Whether the stage needs no search, by a quick look. */
  bool (*rules_out)(const StageMethod *method, const Stage *stage);
  /* A bound for every stage of this one's round. It may take a pass over the votes. */
  wide (*round_bound)(StageMethod *method, const Stage *stage);
  /* Offers an attack that is quick to find, when time has run out. */
  void (*last_resort)(Search *search);
  /* Its own, fastest first, up to one without a name. */
  const Algorithm *algorithms;
} Attack;
