#include "core/scan.h"

/* A block's counts fit in bytes, so the compiler can use vector instructions on it. */
enum { BLOCK = 128 };

static inline void survey_block(Survey *survey, const char *text, size_t from, size_t size) {
  unsigned char newlines = 0, commas = 0, nulls = 0, lone_returns = 0, bits = 0;
  text += from;
  for (size_t i = 0; i < size; i++) {
    newlines = (unsigned char)(newlines + (text[i] == '\n'));
    commas = (unsigned char)(commas + (text[i] == ','));
    nulls = (unsigned char)(nulls + (text[i] == '\0'));
    lone_returns += (unsigned char)((text[i] == '\r') & (text[i + 1] != '\n'));
    bits |= (unsigned char)text[i];
  }
  survey->newlines += newlines;
  survey->commas += commas;
  survey->nulls += nulls;
  survey->lone_returns += lone_returns;
  if (bits & 0x80) survey->ascii_from = from + size;
}

Survey survey_text(const char *text, size_t size) {
  Survey survey = {0};
  size_t done = 0;
  for (; size - done >= BLOCK; done += BLOCK) survey_block(&survey, text, done, BLOCK);
  survey_block(&survey, text, done, size - done);
  return survey;
}

static inline unsigned digit(char byte) { return (unsigned)(unsigned char)byte - '0'; }

/* Reads up to 18 digits, which cannot overflow. Returns NULL if there are none, or more. */
static inline const char *scan_number(const char *at, uint64_t *number) {
  const char *start = at;
  *number = digit(*at);
  if (*number > 9) return NULL;
  while (digit(*++at) < 10) {
    if (at - start == 18) return NULL;
    *number = *number * 10 + digit(*at);
  }
  return at;
}

/* Returns the start of the next line, or NULL if this one is not plain. */
static inline const char *scan_order(OrderScan *scan, Ballots *ballots) {
  uint64_t count = 0, id = 0, *seen = scan->seen, stamp = ++scan->stamp;
  const uint32_t first_id = scan->first_id, candidates = scan->candidates;
  const size_t room = ballots->entry_capacity - ballots_entries(ballots);
  Candidate *ranking = ballots_end(ballots);
  size_t length = 0;
  const char *at = scan_number(scan->at, &count), *next = NULL;
  if (!at || *at != scan->separator) return NULL;
  do {
    next = scan_number(at + 1, &id);
    if (!next && at[1] == ' ') next = scan_number(at + 2, &id);
    id -= first_id;
    if (!next || id >= candidates || seen[id] == stamp || length == room) return NULL;
    seen[id] = stamp;
    ranking[length++] = (Candidate)id;
    at = next;
  } while (*at == ',');
  while (*at == ' ' || *at == '\r') at++;
  if (*at != '\n') return NULL;
  Vote vote = {{ranking, (uint32_t)length}, (uint32_t)length, (int64_t)count, 1};
  return ballots_push(ballots, &vote) ? NULL : at + 1;
}

size_t scan_orders(OrderScan *scan, Ballots *ballots, size_t most) {
  size_t added = 0;
  for (most = MIN(most, ballots->vote_capacity - ballots->votes); added < most; added++) {
    const char *next = scan_order(scan, ballots);
    if (!next) break;
    scan->at = next;
  }
  return added;
}
