/* The fast path of the file readers. */
#pragma once

#include "core/ballots.h"

/* What a reader wants to know of a text before it parses any. */
typedef struct {
  size_t newlines, commas, nulls;
  size_t lone_returns; /* carriage returns that no newline follows */
  size_t ascii_from;   /* the offset from which every byte is ASCII */
} Survey;

/* The byte at `text[size]` must be readable. */
Survey survey_text(const char *text, size_t size);

typedef struct {
  const char *at; /* in a text that ends with a null byte */
  char separator; /* between the count and the order */
  uint32_t first_id, candidates;
  uint64_t *seen, stamp; /* by candidate, the stamp of the last order that named it */
} OrderScan;

/* Adds the PrefLib lines such as "3: 2,1,4" from `at` on, and moves `at` past them. It stops before
 * a line that is written any other way, needs a repair, breaks a limit or finds no room, and after
 * `most` lines. Returns how many it added. */
size_t scan_orders(OrderScan *scan, Ballots *ballots, size_t most);
