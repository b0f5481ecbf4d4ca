#include "nowcast_sparse.h"

#include <math.h>
#include <stdbool.h>

#include "count_series.h"

/* Sums of the cases that came in at some age, and of those that were known by then. Each is
 * weighted by its version's recency. */
typedef struct {
  double arrived, known;
} arrivals;

/* What the versions show of the delays. */
typedef struct {
  size_t ages;
  arrivals *all;        /* for each age */
  arrivals *of_region;  /* ages by regions */
  arrivals *of_weekday; /* ages by the days from a version's weekday on to today's */
  double rises, falls;  /* the numbers of counts that changed from one version to the next */
} delay_table;

static void add_arrivals(arrivals *sums, arrivals more) {
  sums->arrived += more.arrived;
  sums->known += more.known;
}

/* A region's count of some age as it stood `back` periods ago, which is 0 for today. */
static double count_at(const nowcast_problem *p, size_t region, size_t back, size_t age) {
  return back > 0 ? version_of(p, region, back)[age] : p->now[(region + 1) * p->times - 1 - age];
}

/* Adds what one region's version changed since the version before. */
static void add_version(const nowcast_problem *p, size_t region, size_t back, delay_table *table) {
  const double weight = pow(p->constants.delay_memory, (double)back);
  const double *earlier = version_of(p, region, back + 1);
  for (size_t age = 0; age < table->ages; age++) {
    /* The first version has no delays to show, even for its last date. */
    const double before = age > 0 ? earlier[age - 1] : isnan(earlier[0]) ? NAN : 0;
    const double count = count_at(p, region, back, age);
    if (isnan(count + before)) {
      continue;
    }
    const arrivals cases = {.arrived = weight * fmax(count - before, 0), .known = weight * count};
    add_arrivals(table->all + age, cases);
    add_arrivals(table->of_region + region * table->ages + age, cases);
    add_arrivals(table->of_weekday + back % WEEKDAYS * table->ages + age, cases);
    table->rises += age > 0 && count > before;
    table->falls += count < before;
  }
}

static delay_table tabulate_delays(const nowcast_problem *p) {
  const size_t ages = p->ages + p->mature;
  delay_table table = {.ages = ages,
                       .all = p->scratch(ages, sizeof(arrivals)),
                       .of_region = p->scratch(ages * p->regions, sizeof(arrivals)),
                       .of_weekday = p->scratch(ages * WEEKDAYS, sizeof(arrivals))};
  for (size_t r = 0; r < p->regions; r++) {
    for (size_t back = (size_t)p->missed[r]; back < p->versions; back++) {
      add_version(p, r, back, &table);
    }
  }
  return table;
}

/* The cases that the common hazard would have brought in at a `delay`, among some `part` of all. */
static double expected_arrivals(const delay_table *table, size_t delay, arrivals part) {
  return part.known > 0 ? part.known * table->all[delay].arrived / table->all[delay].known : 0;
}

/* The hazard of a `delay` that ends so many days `ahead`, over that of all weekdays: the cases that
 * came in over those expected, shrunk towards 1. */
static double weekday_ratio(const nowcast_problem *p, const delay_table *table, size_t delay,
                            size_t ahead) {
  const size_t back = (WEEKDAYS - ahead % WEEKDAYS) % WEEKDAYS;
  const arrivals own = table->of_weekday[back * table->ages + delay];
  const double prior = p->constants.weekday_prior;
  return (own.arrived + prior) / (expected_arrivals(table, delay, own) + prior);
}

/* Fills the `share` of a count that has come in at each age. In a short history the hazards of long
 * delays rest on a few early cases, and the share can come out near 0. So they are shrunk towards
 * those of the delays as they were seen, which are the true ones if incidence is level. */
static void learn_shares(const nowcast_problem *p, const delay_table *table, double *share) {
  const double prior = p->constants.hazard_prior;
  double seen = p->constants.prompt_cases + table->all[0].arrived;
  for (size_t age = 0; age < p->ages; age++) {
    share[age] = 1;
  }
  for (size_t delay = 1; delay < table->ages; delay++) {
    const arrivals cases = table->all[delay];
    seen += cases.arrived;
    const double hazard = (cases.arrived + prior * cases.arrived / seen) / (cases.known + prior);
    for (size_t age = 0; age < delay && age < p->ages; age++) {
      const double ratio = p->cycle == WEEKDAYS ? weekday_ratio(p, table, delay, delay - age) : 1;
      share[age] *= fmax(1 - hazard * ratio, p->constants.least_share);
    }
  }
}

/* A region's hazards over the common ones: its late cases over those expected, shrunk towards 1. */
static double region_ratio(const nowcast_problem *p, const delay_table *table, size_t region) {
  double arrived = p->constants.region_prior, expected = arrived;
  for (size_t delay = 1; delay < table->ages; delay++) {
    const arrivals own = table->of_region[region * table->ages + delay];
    arrived += own.arrived;
    expected += expected_arrivals(table, delay, own);
  }
  return arrived / expected;
}

/* Whether a region has reported on the corrected dates, and has few cases on them. */
static bool has_few_cases(const nowcast_problem *p, size_t region) {
  double cases = 0;
  bool reported = false;
  for (size_t age = 0; age < p->ages; age++) {
    const double count = count_at(p, region, 0, age);
    reported = reported || !isnan(count);
    cases += isnan(count) ? 0 : count;
  }
  return reported && cases < p->constants.sparse_count * (double)p->ages;
}

typedef struct {
  double shape, rate;
} gamma_distribution;

/* The prior of the expected count at one `age`, from a region's other dates, whose weights fall
 * with their distance. A date's exposure is the share of it that is `complete`. */
static gamma_distribution expected_count(const nowcast_problem *p, size_t region, size_t age,
                                         const double *complete) {
  const nowcast_constants *k = &p->constants;
  double cases = k->prior_cases, exposure = 0, all_cases = k->prior_cases, all_exposure = 0;
  double weight = pow(k->rate_memory, (double)age);
  for (size_t other = 0; other < p->ages + p->mature; other++) {
    const double count = count_at(p, region, 0, other);
    if (!isnan(count)) {
      cases += other == age ? 0 : weight * count;
      exposure += other == age ? 0 : weight * complete[other];
      all_cases += count;
      all_exposure += complete[other];
    }
    weight *= other < age ? 1 / k->rate_memory : k->rate_memory;
  }
  /* The prior's cases come at the region's mean rate. */
  exposure += k->prior_cases * all_exposure / all_cases;
  const double shape = 1 / (1 / cases + k->rate_variance);
  return (gamma_distribution){shape, shape * exposure / cases};
}

void nowcast_sparse(const nowcast_problem *p, double *to_come, double *size) {
  for (size_t cell = 0; cell < p->times * p->regions; cell++) {
    size[cell] = NAN;
  }
  const delay_table table = tabulate_delays(p);
  if (!p->whole || !(table.falls < p->constants.rare_falls * table.rises)) {
    return;
  }
  double *share = nowcast_doubles(p, p->ages);
  double *complete = nowcast_doubles(p, table.ages);
  learn_shares(p, &table, share);
  /* Counts that are nearly complete at once have had little chance to fall, and may yet do so. */
  if (!p->listed && share[0] >= p->constants.sparse_share) {
    return;
  }
  for (size_t r = 0; r < p->regions; r++) {
    if (!has_few_cases(p, r)) {
      continue;
    }
    const size_t missed = (size_t)p->missed[r];
    const double ratio = region_ratio(p, &table, r);
    for (size_t age = 0; age < table.ages; age++) {
      const bool reported = age >= missed && !isnan(count_at(p, r, 0, age));
      complete[age] = !reported ? 0 : age - missed < p->ages ? pow(share[age - missed], ratio) : 1;
    }
    for (size_t age = 0; age < p->ages; age++) {
      const size_t cell = (r + 1) * p->times - 1 - age;
      const gamma_distribution prior = expected_count(p, r, age, complete);
      size[cell] = prior.shape + (complete[age] > 0 ? p->now[cell] : 0);
      to_come[cell] = (1 - complete[age]) * size[cell] / (prior.rate + complete[age]);
    }
  }
}
