/* Generators and random ballots. lua/hustings/random checks what users pass. */
#include "bind/bind.h"
#include "bind/module.h"
#include "core/cultures.h"

#define GENERATOR "hustings.rng"

/* Apart, so that rankings, lengths and weights each stay the same when another option changes. */
enum { USER_STREAM, RANKING_STREAM, LENGTH_STREAM, WEIGHT_STREAM };
enum { DIMENSION_LIMIT = 100, DRAWS_BETWEEN_LOOKS = 50000 };

static Generator *check_generator(lua_State *L) {
  Generator *generator = luaL_testudata(L, 1, GENERATOR);
  if (!generator) raise_error(L, "expected an rng; call its methods as rng:method()");
  return generator;
}

/* random.generator(seed) */
static int new_generator(lua_State *L) {
  Generator seeded = generator_stream((uint64_t)luaL_checkinteger(L, 1), USER_STREAM);
  *(Generator *)lua_newuserdatauv(L, sizeof seeded, 0) = seeded;
  luaL_setmetatable(L, GENERATOR);
  return 1;
}

/* rng:integer(low, high), or rng:integer(high) from 1. */
static int draw_integer(lua_State *L) {
  Generator *generator = check_generator(L);
  int last = lua_isnoneornil(L, 3) ? 2 : 3, low_fits = 1, high_fits = 0;
  lua_Integer low = last == 2 ? 1 : lua_tointegerx(L, 2, &low_fits);
  lua_Integer high = lua_tointegerx(L, last, &high_fits);
  if (!low_fits || !high_fits) raise_error(L, "the bounds of a random integer must be integers");
  if (low > high) raise_error(L, "there is no integer from %I to %I", low, high);
  lua_pushinteger(L, generator_between(generator, low, high));
  return 1;
}

static int draw_float(lua_State *L) {
  lua_pushnumber(L, generator_float(check_generator(L)));
  return 1;
}

static void read_strengths(lua_State *L, Sampler *sampler) {
  lua_getfield(L, 1, "strengths");
  for (Candidate c = 0; c < sampler->candidates; c++) {
    lua_geti(L, -1, c + 1);
    sampler->table[c] = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
}

/* Reads the plan at index 1, and leaves the sampler's memory on the stack. */
static Sampler push_sampler(lua_State *L, uint64_t seed) {
  static const char *const names[] = {"urn",   "mallows",  "plackett_luce", "euclidean",
                                      "walsh", "conitzer", "mainstreams",   NULL};
  Sampler sampler = {.seed = generator_stream(seed, RANKING_STREAM).state};
  lua_getfield(L, 1, "sampler");
  sampler.culture = (Culture)luaL_checkoption(L, lua_gettop(L), NULL, names);
  lua_getfield(L, 1, "parameter");
  sampler.parameter = lua_tonumber(L, -1);
  sampler.dimensions = (uint32_t)field_range(L, 1, "dimensions", 1, DIMENSION_LIMIT);
  size_t size = (size_t)field_range(L, 1, "candidates", 1, CANDIDATE_LIMIT);
  sampler.candidates = (uint32_t)size;
  sampler.table = lua_newuserdatauv(L, (size + 1) * sampler.dimensions * sizeof(double), 0);
  sampler.ranking = lua_newuserdatauv(L, size * sizeof(Candidate), 0);
  sampler.entries = lua_newuserdatauv(L, 2 * size * sizeof(SortEntry), 0);
  if (sampler.culture == PLACKETT_LUCE) read_strengths(L, &sampler);
  sampler_prepare(&sampler);
  return sampler;
}

/* Those who copy a mainstream's vote also approve as many as it does. */
static uint32_t draw_length(const Sampler *sampler, Generator *lengths, uint64_t voter,
                            int64_t shortest, int64_t longest) {
  uint64_t mainstream = sampler_mainstream(sampler, voter);
  Generator shared = generator_stream(~sampler->seed, mainstream);
  return (uint32_t)generator_between(mainstream < MAINSTREAM_COUNT ? &shared : lengths, shortest,
                                     longest);
}

/* random.ballots(plan): one vote for each voter. */
static int sample_ballots(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  uint64_t seed = (uint64_t)field_range(L, 1, "seed", INT64_MIN, INT64_MAX);
  Sampler sampler = push_sampler(L, seed);
  size_t voters = (size_t)field_range(L, 1, "voters", 0, VOTE_LIMIT), entries = 0;
  int64_t shortest = field_range(L, 1, "shortest", 0, sampler.candidates);
  int64_t longest = field_range(L, 1, "longest", shortest, sampler.candidates);
  int64_t lightest = field_range(L, 1, "lightest", 0, NUMBER_LIMIT);
  int64_t heaviest = field_range(L, 1, "heaviest", lightest, NUMBER_LIMIT);
  bool whole = field_flag(L, 1, "keep_ranking");
  Generator lengths = generator_stream(seed, LENGTH_STREAM), rehearsal = lengths;
  Generator weights = generator_stream(seed, WEIGHT_STREAM);
  for (size_t voter = 0; voter < voters; voter++)
    entries +=
        whole ? sampler.candidates : draw_length(&sampler, &rehearsal, voter, shortest, longest);
  BallotStore *store = push_ballots(L, voters, entries);
  store->candidates = sampler.candidates;
  size_t stride = 1 + DRAWS_BETWEEN_LOOKS / sampler.candidates;
  for (size_t voter = 0, next_look = stride; voter < voters; voter++) {
    if (voter == next_look) heed_interrupt(L), next_look += stride;
    uint32_t approved = draw_length(&sampler, &lengths, voter, shortest, longest);
    Vote vote = {sampler_draw(&sampler, voter, whole ? sampler.candidates : approved), approved, 1,
                 generator_between(&weights, lightest, heaviest)};
    const char *fault = ballots_push(&store->ballots, &vote);
    if (fault) raise_error(L, "%s", fault);
  }
  return 1;
}

int luaopen_hustings_random(lua_State *L) {
  lua_newtable(L);
  share_type(L, GENERATOR, "generator_type");
  luaL_setfuncs(L,
                FUNCTIONS({"generator", new_generator}, {"integer", draw_integer},
                          {"float", draw_float}, {"ballots", sample_ballots}),
                0);
  set_integer(L, "dimension_limit", DIMENSION_LIMIT);
  return 1;
}
