/* Packs voters into the rivals' room exactly, as a program. */
#include "search/filling/filling.h"

#define MOST_CHOICES ((wide)1 << 22)

/* Each bloc has a group of places for each zone, and each place chooses a candidate. The rows are
 * the room, and that no voter names a candidate twice. */
static Program packing_program(const Filling *filling, const Bloc *blocs, size_t count,
                               Pool *pool) {
  size_t candidates = filling->candidates;
  Program program = {.pool = pool};
  for (size_t cell = 0; cell < filling->slots * candidates; cell++)
    program_row(&program, -filling->room[cell]);
  for (const Bloc *bloc = blocs; bloc < blocs + count; bloc++) {
    size_t once = program.needs.count;
    for (size_t c = 0; c < candidates; c++) program_row(&program, -bloc->count);
    for (uint32_t zone = 0; zone < filling->zones; zone++) {
      wide places = (wide)bloc->count * filling->sizes[zone];
      if (places > NUMBER_LIMIT) pool_fail(pool, "the places to fill exceed the limit of 2^62");
      program_group(&program, (int64_t)places);
      for (size_t c = 0; c < candidates; c++) {
        program_choice(&program, 0);
        LAST(program.choices).most = c == filling->stage->favourite ? 0 : bloc->count;
        for (uint32_t slot = 0; slot < filling->slots; slot++)
          program_term(&program, slot * candidates + c,
                       -(wide)bloc->weight * zone_points(filling, zone, slot));
        if (filling->zones > 1) program_term(&program, once + c, -1);
      }
    }
  }
  return program;
}

FillOutcome pack_exactly(const Filling *filling, const Bloc *blocs, size_t count, int effort,
                         int64_t *shares) {
  if ((wide)count * filling->zones * filling->candidates > MOST_CHOICES << MIN(effort / 4, 8))
    return UNDECIDED;
  Pool *pool = pool_child(filling->pool);
  Program program = packing_program(filling, blocs, count, pool);
  bool refuted = false;
  const int64_t *taken = program_satisfy(&program, &filling->search->watch, effort, &refuted);
  for (size_t bloc = 0; taken && bloc < count; bloc++)
    for (size_t zone = 0; zone < filling->zones; zone++)
      for (size_t c = 0; c < filling->candidates; c++)
        shares[(bloc * filling->candidates + c) * filling->zones + zone] = *taken++;
  FillOutcome outcome = taken ? FILLED : refuted ? UNFILLABLE : UNDECIDED;
  pool_release(filling->pool, pool);
  return outcome;
}
