/* A loop runs in rounds. In each, R's thread starts helpers, takes items from the same counter as
 * they do, and joins them. No helper outlives its round, so none is running when R handles Ctrl-C,
 * forks, or unloads the package.
 *
 * Helpers do not always pay: a loop may be over before they start, and on a busy machine R's thread
 * may have to wait until they are given a core. So each round is timed, and after one that lost
 * time R's thread works alone for a while. OpenMP is not used, because its threads wait by
 * spinning, which takes the core that the awaited thread needs. */
#ifdef __linux__
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): it declares sched_getaffinity(). */
#endif

#include "r_parallel.h"

#include <fenv.h>
#include <gsl/gsl_errno.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <time.h>
#include <unistd.h>

#include "r_utils.h"

/* A round takes no new item after this many seconds, once it has had its batch. */
#define ROUND_SECONDS 0.2

/* R's thread works alone for this multiple of the time that helpers lost, so that they add about a
 * twentieth. The pause has a limit in seconds, in case the machine stood still during a round. */
#define PAUSE_PER_LOSS 20
#define LONGEST_PAUSE 1.0

/* The clock of a thread's own work. Windows counts processor time too coarsely for that. */
#ifdef _WIN32
#define WORK_CLOCK CLOCK_MONOTONIC
#else
#define WORK_CLOCK CLOCK_THREAD_CPUTIME_ID
#endif

/* A helper's stack is as large as a main thread's usually is. By default macOS gives it 512 kB. */
enum { MOST_THREADS = 256, STACK_BYTES = 8 << 20 };

/* Only R's thread uses these. */
static pid_t loading_process;
static double alone_until;

typedef struct {
  parallel_task *task;
  void *context;
  R_xlen_t n, batch_end;
  double deadline;
  _Atomic R_xlen_t next; /* the first item that no thread has taken */
} loop_round;

typedef struct {
  pthread_t id;
  int thread;
  loop_round *round;
  fenv_t arithmetic; /* that of R's thread: on Windows a new thread has a lower precision */
  double worked;     /* seconds */
} helper;

void r_parallel_init(void) {
  loading_process = getpid();
}

static int processor_count(void) {
#ifdef _WIN32
  return pthread_num_processors_np();
#else
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return CPU_COUNT(&allowed);
  }
#endif
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
#endif
}

int r_thread_count(SEXP requested) {
  const int wanted = r_integer(requested, "threads");
  if (wanted <= 1 || getpid() != loading_process) {
    return 1;
  }
  const int available = processor_count();
  const int threads = wanted < available ? wanted : available;
  return threads < 1 ? 1 : (threads < MOST_THREADS ? threads : MOST_THREADS);
}

static double seconds_on(clockid_t clock) {
  struct timespec now = {0};
  (void)clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double seconds_now(void) {
  return seconds_on(CLOCK_MONOTONIC);
}

static R_xlen_t items_left(const loop_round *round) {
  return round->next < round->n ? round->n - round->next : 0;
}

static bool is_over(const loop_round *round) {
  return items_left(round) == 0 ||
         (round->next >= round->batch_end && seconds_now() > round->deadline);
}

/* Runs the next item. False if the round has no more. */
static bool run_next(loop_round *round, int thread) {
  const R_xlen_t item = is_over(round) ? round->n : atomic_fetch_add(&round->next, 1);
  if (item < round->n) {
    round->task(item, thread, round->context);
  }
  return item < round->n;
}

/* Runs items until the round has no more, and returns the seconds that this thread worked. */
static double run_rest(loop_round *round, int thread) {
  const double start = seconds_on(WORK_CLOCK);
  while (run_next(round, thread)) {
  }
  return seconds_on(WORK_CLOCK) - start;
}

static void *run_helper(void *data) {
  helper *self = data;
  (void)fesetenv(&self->arithmetic);
  self->worked = run_rest(self->round, self->thread);
  return NULL;
}

/* Starts up to `wanted` helpers, and returns how many the system allowed. They inherit a mask that
 * blocks all signals, because R's handlers must run in R's thread. */
static int start_helpers(loop_round *round, int wanted, helper *helpers) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) {
    return 0;
  }
  (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
#ifndef _WIN32
  sigset_t all, blocked;
  (void)sigfillset(&all);
  (void)pthread_sigmask(SIG_SETMASK, &all, &blocked);
#endif
  int started = 0;
  for (; started < wanted; started++) {
    helper *h = helpers + started;
    *h = (helper){.thread = started + 1, .round = round};
    (void)fegetenv(&h->arithmetic);
    if (pthread_create(&h->id, &attributes, run_helper, h) != 0) {
      break;
    }
  }
#ifndef _WIN32
  (void)pthread_sigmask(SIG_SETMASK, &blocked, NULL);
#endif
  (void)pthread_attr_destroy(&attributes);
  return started;
}

/* Shares the rest of a round among `threads`. Returns the seconds that this lost, which is the time
 * that it took less the work of all threads. A gain is negative. */
static double share_rest(loop_round *round, int threads) {
  helper helpers[MOST_THREADS];
  const R_xlen_t left = items_left(round);
  const double start = seconds_now();
  const int started = start_helpers(round, (int)(left < threads ? left : threads) - 1, helpers);
  double worked = run_rest(round, 0);
  for (int i = 0; i < started; i++) {
    (void)pthread_join(helpers[i].id, NULL);
    worked += helpers[i].worked;
  }
  return seconds_now() - start - worked;
}

static void run_round(loop_round *round, int threads) {
  while (!is_over(round)) {
    if (threads > 1 && items_left(round) > 1 && seconds_now() >= alone_until) {
      const double lost = share_rest(round, threads);
      alone_until = seconds_now() + fmin(PAUSE_PER_LOSS * lost, LONGEST_PAUSE);
    } else {
      (void)run_next(round, 0);
    }
  }
}

void r_parallel_for(R_xlen_t n, R_xlen_t batch, int threads, parallel_task *task, void *context) {
  loop_round round = {.task = task, .context = context, .n = n};
  while (items_left(&round) > 0) {
    round.batch_end = round.next + (batch > threads ? batch : threads);
    round.deadline = seconds_now() + ROUND_SECONDS;
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    run_round(&round, threads);
    gsl_set_error_handler(handler);
    R_CheckUserInterrupt();
  }
}
