/* Packs voters into the rivals' room exactly, as a program. */
#include "search/packing/packing.h"

#define MOST_CHOICES ((wide)1 << 22)

/* Each bloc has a group of places for each zone, and each place chooses a candidate. The rows are
 * the room, and that no voter names a candidate twice. */
static Program write_program(const Packing *packing, const Bloc *blocs, size_t count, Pool *pool) {
  size_t candidates = packing->candidates;
  Program program = {.pool = pool};
  for (size_t cell = 0; cell < packing->slots * candidates; cell++)
    program_row(&program, -packing->room[cell]);
  for (const Bloc *bloc = blocs; bloc < blocs + count; bloc++) {
    size_t once = program.needs.count;
    for (size_t c = 0; c < candidates; c++) program_row(&program, -bloc->count);
    for (uint32_t zone = 0; zone < packing->zones; zone++) {
      wide places = (wide)bloc->count * packing->sizes[zone];
      if (places > NUMBER_LIMIT) pool_fail(pool, "the places to fill exceed the limit of 2^62");
      program_group(&program, (int64_t)places);
      for (size_t c = 0; c < candidates; c++) {
        program_choice(&program, 0);
        LAST(program.choices).most = c == packing->stage->favourite ? 0 : bloc->count;
        for (uint32_t slot = 0; slot < packing->slots; slot++)
          program_term(&program, slot * candidates + c,
                       -(wide)bloc->weight * zone_points(packing, zone, slot));
        if (packing->zones > 1) program_term(&program, once + c, -1);
      }
    }
  }
  return program;
}

PackOutcome pack_by_program(const Packing *packing, const Bloc *blocs, size_t count, int effort,
                            int64_t *shares) {
  if ((wide)count * packing->zones * packing->candidates > MOST_CHOICES << MIN(effort / 4, 8))
    return UNDECIDED;
  Pool *pool = pool_child(packing->pool);
  Program program = write_program(packing, blocs, count, pool);
  bool refuted = false;
  const int64_t *taken = program_satisfy(&program, &packing->search->watch, effort, &refuted);
  for (size_t bloc = 0; taken && bloc < count; bloc++)
    for (size_t zone = 0; zone < packing->zones; zone++)
      for (size_t c = 0; c < packing->candidates; c++)
        shares[(bloc * packing->candidates + c) * packing->zones + zone] = *taken++;
  PackOutcome outcome = taken ? PACKED : refuted ? UNPACKABLE : UNDECIDED;
  pool_release(packing->pool, pool);
  return outcome;
}
