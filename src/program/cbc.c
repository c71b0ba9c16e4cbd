/* CBC, loaded on first use and run in a child process. The child can be ended at any moment, prints
 * to nowhere, and takes a C++ exception or a failed assertion down with it alone. */
#include "program/program.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

/* CBC lets a row or an integer be off by about 1e-7 of its scale. Within these limits that stays
 * far below one unit of a score or a cost. */
#define TRUSTED_ENTRY ((wide)1 << 16)
#define TRUSTED_RANGE ((wide)1 << 20)
#define TRUSTED_TOTAL ((wide)1 << 30)

static struct {
  void *(*newModel)(void);
  void (*loadProblem)(void *, int, int, const int *, const int *, const double *, const double *,
                      const double *, const double *, const double *, const double *);
  void (*setInteger)(void *, int);
  void (*setParameter)(void *, const char *, const char *);
  int (*solve)(void *), (*status)(void *), (*isProvenOptimal)(void *),
      (*isProvenInfeasible)(void *);
  double *(*bestSolution)(void *);
} cbc;

const char *cbc_load(void) {
  static const char *const names[] = {"libCbcSolver.so.3", "libCbcSolver.so", "libCbcSolver.so.3.1",
                                      "libCbcSolver.dylib"};
  static bool loaded;
  void *library = NULL;
  if (loaded) return NULL;
  for (size_t i = 0; i < sizeof names / sizeof *names && !library; i++)
    library = dlopen(names[i], RTLD_NOW);
#define FIND(name) (*(void **)&cbc.name = dlsym(library, "Cbc_" #name))
  loaded = library && FIND(newModel) && FIND(loadProblem) && FIND(setInteger) &&
           FIND(setParameter) && FIND(solve) && FIND(status) && FIND(isProvenOptimal) &&
           FIND(isProvenInfeasible) && FIND(bestSolution);
  return loaded ? NULL
                : "cannot load CBC (libCbcSolver); on Debian and Ubuntu, install coinor-libcbc-dev";
}

bool cbc_trusted(const Program *program) {
  wide *total = NEW(program->pool, wide, program->needs.count), cost = 0;
  bool trusted = program->terms.count + program->choices.count < INT32_MAX;
  for (size_t c = 0; c < program->choices.count && trusted; c++) {
    const Choice *choice = &program->choices.items[c];
    trusted = choice->cost <= TRUSTED_ENTRY && choice->most <= TRUSTED_RANGE &&
              (cost += (wide)choice->cost * choice->most) <= TRUSTED_TOTAL;
    for (size_t t = choice->first; t < choice->end && trusted; t++) {
      Term term = program->terms.items[t];
      trusted = wide_abs(term.amount) <= TRUSTED_ENTRY &&
                (total[term.row] += wide_abs(term.amount) * choice->most) <= TRUSTED_TOTAL;
    }
  }
  return trusted;
}

/* A first choice that does nothing needs no column: it takes whoever is left. */
static bool has_idle_choice(const Program *program, const Group *group) {
  const Choice *first = &program->choices.items[group->first];
  return first->cost == 0 && first->first == first->end && first->most >= group->count;
}

typedef struct {
  VECTOR(int) starts, rows;
  VECTOR(double) amounts, uppers, costs, row_lows, row_highs;
} Model;

static void describe_group(Pool *pool, Model *model, const Program *program, const Group *group) {
  bool idle = has_idle_choice(program, group), needs_row = !idle || group->end - group->first > 2;
  for (size_t c = group->first + idle; c < group->end; c++) {
    const Choice *choice = &program->choices.items[c];
    for (size_t t = choice->first; t < choice->end + needs_row; t++) {
      Term term = t < choice->end ? program->terms.items[t] : (Term){1, model->row_lows.count};
      PUSH(pool, model->rows, (int)term.row);
      PUSH(pool, model->amounts, (double)term.amount);
    }
    PUSH(pool, model->starts, (int)model->rows.count);
    PUSH(pool, model->uppers, (double)choice->most);
    PUSH(pool, model->costs, (double)choice->cost);
  }
  if (!needs_row) return;
  PUSH(pool, model->row_lows, idle ? -DBL_MAX : (double)group->count);
  PUSH(pool, model->row_highs, (double)group->count);
}

static Model describe(Pool *pool, const Program *program) {
  Model model = {0};
  PUSH(pool, model.starts, 0);
  for (size_t row = 0; row < program->needs.count; row++) {
    /* No trusted row reaches further, and CBC should never see a huge number. */
    PUSH(pool, model.row_lows,
         (double)MIN(MAX(program->needs.items[row], -TRUSTED_TOTAL), TRUSTED_TOTAL + 1));
    PUSH(pool, model.row_highs, DBL_MAX);
  }
  for (size_t g = 0; g < program->groups.count; g++)
    describe_group(pool, &model, program, &program->groups.items[g]);
  return model;
}

/* The child's answer is these two numbers, then one for each column. */
enum { FINISHED, FOUND, HEADER };

static void set_number(void *solver, const char *name, double value) {
  char text[40];
  (void)snprintf(text, sizeof text, "%.0fe-3",
                 value * 1000); /* no decimal point: it is the locale's */
  cbc.setParameter(solver, name, text);
}

static void run_cbc(const Model *model, double cutoff, double seconds, double *answer) {
  double start = watch_now();
  void *solver = cbc.newModel();
  cbc.loadProblem(solver, (int)model->costs.count, (int)model->row_lows.count, model->starts.items,
                  model->rows.items, model->amounts.items, NULL, model->uppers.items,
                  model->costs.items, model->row_lows.items, model->row_highs.items);
  for (size_t column = 0; column < model->costs.count; column++)
    cbc.setInteger(solver, (int)column);
  cbc.setParameter(solver, "log", "0");
  /* Each has been reported to cut off solutions: coin-or/Cbc#293, #599 and #769. */
  static const char *const unsafe[] = {"preprocess", "probingCuts", "flowCoverCuts", "twoMirCuts"};
  for (size_t i = 0; i < sizeof unsafe / sizeof *unsafe; i++)
    cbc.setParameter(solver, unsafe[i], "off");
  cbc.setParameter(solver, "timeMode", "elapsed");
  cbc.setParameter(solver, "ratioGap", "0");
  if (cutoff <= (double)TRUSTED_TOTAL) set_number(solver, "cutoff", cutoff - 0.5);
  if (seconds < 1e7) set_number(solver, "seconds", seconds);
  cbc.solve(solver);
  const double *solution = cbc.bestSolution(solver);
  /* A run cut short by its clock can claim infeasibility, so no claim of a late run counts. */
  bool in_time = watch_now() - start < 0.95 * seconds;
  answer[FINISHED] = in_time && cbc.status(solver) <= 0 &&
                     (solution ? cbc.isProvenOptimal(solver) : cbc.isProvenInfeasible(solver));
  answer[FOUND] = solution != NULL;
  for (size_t column = 0; solution && column < model->costs.count; column++)
    answer[HEADER + column] = solution[column];
}

static void isolate_child(void) {
  setpgid(0, 0); /* Ctrl-C is the parent's to handle */
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  int nowhere = open("/dev/null", O_RDWR);
  for (int stream = 0; stream <= 2; stream++) dup2(nowhere, stream);
}

/* Reads the child's whole answer; false if it ended early. */
static bool await_answer(Watch *watch, char *answer, size_t bytes) {
  while (bytes > 0) {
    watch_look(watch);
    if (poll(&(struct pollfd){.fd = watch->child.socket, .events = POLLIN}, 1, 20) <= 0) continue;
    ssize_t got = read(watch->child.socket, answer, bytes);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    answer += MAX(got, 0);
    bytes -= (size_t)MAX(got, 0);
  }
  return true;
}

static bool ask_child(const Model *model, const Program *program, Hunt *hunt, double *answer) {
  Watch *watch = hunt->watch;
  size_t bytes = (HEADER + model->costs.count) * sizeof *answer;
  if (!child_start(&watch->child)) return false;
  if (watch->child.id == 0) {
    int out = fcntl(watch->child.socket, F_DUPFD, 3);
    isolate_child();
    /* It stops a little early, to hand over its best solution. */
    run_cbc(model, (double)(hunt->cutoff - program->fixed_cost),
            MAX(0.9 * (watch->deadline - watch_now()), 0.01), answer);
    _exit(write(out, answer, bytes) != (ssize_t)bytes);
  }
  bool answered = await_answer(watch, (char *)answer, bytes);
  child_end(&watch->child);
  return answered;
}

static wide offer_columns(Pool *pool, const Program *program, Hunt *hunt, const double *columns) {
  int64_t *taken = NEW(pool, int64_t, program->choices.count);
  for (size_t g = 0; g < program->groups.count; g++) {
    const Group *group = &program->groups.items[g];
    bool idle = has_idle_choice(program, group);
    if (idle) taken[group->first] = group->count;
    for (size_t c = group->first + idle; c < group->end; c++, columns++) {
      if (!(fabs(*columns) <= (double)TRUSTED_RANGE + 1)) return INFINITE_COST;
      taken[c] = llround(*columns);
      if (idle) taken[group->first] -= taken[c];
    }
  }
  return program_offer(program, hunt, taken);
}

wide program_cbc(const Program *program, Hunt *hunt) {
  Pool *pool = pool_child(program->pool);
  Model model = describe(pool, program);
  double *answer = NEW(pool, double, HEADER + model.costs.count);
  wide bound = 0;
  if (model.amounts.count == 0) { /* CBC does not take an empty matrix, and nothing helps any row */
    bound = offer_columns(pool, program, hunt, answer + HEADER);
  } else if (ask_child(&model, program, hunt, answer)) {
    wide cost =
        answer[FOUND] != 0 ? offer_columns(pool, program, hunt, answer + HEADER) : INFINITE_COST;
    /* A solution that fails the exact check discredits the whole run. */
    if (answer[FINISHED] != 0 && (answer[FOUND] == 0 || cost < INFINITE_COST)) bound = cost;
  }
  pool_release(program->pool, pool);
  return bound;
}
