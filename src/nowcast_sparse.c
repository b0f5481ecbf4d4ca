#include "nowcast_sparse.h"

#include <math.h>
#include <stdbool.h>

#include "count_series.h"

/* What the versions show of the delays. Sums of cases are weighted by their version's recency. */
typedef struct {
  size_t ages;
  double *arrived, *known; /* for each age: the cases that came in at it, and by it */
  double *region_known;    /* the second, as ages by regions */
  double *region_late;     /* for each region, the cases that came in after age 0 */
  double *of_version;      /* from today's back: the cases that it added, without weights */
  size_t versions;         /* up to the oldest that added any */
  double rises, falls;     /* the numbers of counts that changed from one version to the next */
} delay_table;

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
    const double arrived = weight * fmax(count - before, 0);
    table->arrived[age] += arrived;
    table->known[age] += weight * count;
    table->region_known[region * table->ages + age] += weight * count;
    table->region_late[region] += age > 0 ? arrived : 0;
    table->of_version[back] += fmax(count - before, 0);
    table->rises += age > 0 && count > before;
    table->falls += count < before;
  }
}

static delay_table tabulate_delays(const nowcast_problem *p) {
  const size_t ages = p->ages + p->mature;
  delay_table table = {.ages = ages,
                       .arrived = nowcast_doubles(p, ages),
                       .known = nowcast_doubles(p, ages),
                       .region_known = nowcast_doubles(p, ages * p->regions),
                       .region_late = nowcast_doubles(p, p->regions),
                       .of_version = nowcast_doubles(p, p->versions)};
  for (size_t r = 0; r < p->regions; r++) {
    for (size_t back = (size_t)p->missed[r]; back < p->versions; back++) {
      add_version(p, r, back, &table);
    }
  }
  table.versions = p->versions;
  while (table.versions > 0 && table.of_version[table.versions - 1] == 0) {
    table.versions--;
  }
  return table;
}

/* The cases that came in on one weekday, so many `days` before today's, over the means of the weeks
 * centred on those days. It is shrunk towards 1. */
static double weekday_factor(const nowcast_problem *p, const delay_table *table, size_t days) {
  const size_t half = WEEKDAYS / 2;
  double observed = p->constants.weekday_prior, expected = observed;
  for (size_t back = days < half ? days + WEEKDAYS : days; back + half < table->versions;
       back += WEEKDAYS) {
    observed += table->of_version[back];
    for (size_t near = back - half; near <= back + half; near++) {
      expected += table->of_version[near] / WEEKDAYS;
    }
  }
  return observed / expected;
}

/* Fills the `share` of a count that has come in at each age. In a short history the hazards of long
 * delays rest on a few early cases, and the share can come out near 0. So they are shrunk towards
 * those of the delays as they were seen, which are the true ones if incidence is level. */
static void learn_shares(const nowcast_problem *p, const delay_table *table, double *share) {
  const double prior = p->constants.hazard_prior;
  double factor[WEEKDAYS], seen = p->constants.prompt_cases + table->arrived[0];
  for (size_t ahead = 0; ahead < WEEKDAYS; ahead++) {
    factor[ahead] =
        p->cycle == WEEKDAYS ? weekday_factor(p, table, (WEEKDAYS - ahead) % WEEKDAYS) : 1;
  }
  for (size_t age = 0; age < p->ages; age++) {
    share[age] = 1;
  }
  for (size_t delay = 1; delay < table->ages; delay++) {
    const double arrived = table->arrived[delay], at_risk = table->known[delay] + prior;
    seen += arrived;
    const double hazard = (arrived + prior * arrived / seen) / at_risk,
                 odds = hazard / (1 - hazard);
    for (size_t age = 0; age < delay && age < p->ages; age++) {
      share[age] /= 1 + odds * factor[(delay - age) % WEEKDAYS];
    }
  }
}

/* A region's hazards over the common ones: its late cases over those expected, shrunk towards 1. */
static double hazard_ratio(const nowcast_problem *p, const delay_table *table, size_t region) {
  double expected = 0;
  for (size_t age = 1; age < table->ages; age++) {
    const double known = table->region_known[region * table->ages + age];
    expected += known > 0 ? known * table->arrived[age] / table->known[age] : 0;
  }
  const double prior = p->constants.region_prior;
  return (table->region_late[region] + prior) / (expected + prior);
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
    const double ratio = hazard_ratio(p, &table, r);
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
