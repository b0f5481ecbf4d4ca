#include "nowcast.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "lsq.h"
#include "nowcast_errors.h"
#include "nowcast_sparse.h"
#include "nowcast_trend.h"

typedef struct {
  const nowcast_problem *p;
  double *final, *expected;                 /* as the problem's `now` */
  double *kept;                             /* the share of each region's correction */
  double *version_reported, *version_final; /* the sums of each version's counts */
  error_buffers buffers;
  completeness *of_region;
  completeness *on_weekday; /* the same, if all regions' last version were of one weekday */
  past_count *counts;       /* of the present age */
  size_t n;
  double trend_variance; /* relative */
  double filled[2];      /* how far a report that was far too low, or 0, has been made up for */
} nowcaster;

static size_t most_counts(const nowcast_problem *p) {
  return p->versions * p->regions;
}

/* Rescales a version whose mature counts differ from today's by more than revisions do. */
static void match_unit(const nowcast_problem *p, size_t region, size_t back) {
  const nowcast_constants *k = &p->constants;
  double *then = version_of(p, region, back), old = 0.5, today = 0.5;
  for (size_t age = p->ages; age < p->ages + p->mature; age++) {
    const double now = p->now[(region + 1) * p->times - 1 - back - age];
    old += isnan(now + then[age]) ? 0 : then[age];
    today += isnan(now + then[age]) ? 0 : now;
  }
  if (fabs(log(today / old)) > k->other_unit + k->other_unit_errors / sqrt(fmax(old, today))) {
    for (size_t age = 0; age < p->ages; age++) {
      then[age] *= today / old;
    }
  }
}

static void gather_counts(nowcaster *s, size_t age) {
  const nowcast_constants *k = &s->p->constants;
  const nowcast_problem *p = s->p;
  s->n = 0;
  for (size_t r = 0; r < p->regions; r++) {
    double recency = 1;
    for (size_t back = 1; back <= p->versions; back++) {
      const size_t cell = (r + 1) * p->times - 1 - back - age;
      const double reported = version_of(p, r, back)[age], final = s->final[cell];
      recency *= k->delay_memory;
      const bool published = p->relevance[back - 1] > 0 && back > (size_t)p->missed[r];
      const bool outlying =
          is_spike(p, s->final, s->expected, cell) ||
          reported > k->spike * k->spike * (fmax(final, s->expected[cell]) + k->informative_count);
      if (published && !isnan(reported + p->now[cell]) && !outlying) {
        s->counts[s->n++] =
            (past_count){.region = r,
                         .back = back,
                         .reported = reported,
                         .now = p->now[cell],
                         .final = final,
                         .trend = isnan(s->expected[cell]) ? final : s->expected[cell],
                         .weight = recency * p->relevance[back - 1]};
      }
    }
  }
}

/* Versions of other weekdays than that of `offset` days ago weigh less, the more the weekdays'
 * shares differ: by the square of the F statistic of the versions' overall shares. */
static void weigh_weekdays(nowcaster *s, size_t offset) {
  const nowcast_constants *k = &s->p->constants;
  const size_t versions = s->p->versions;
  double *reported = s->version_reported, *final = s->version_final;
  memset(reported, 0, versions * sizeof *reported);
  memset(final, 0, versions * sizeof *final);
  for (const past_count *c = s->counts; c < s->counts + s->n; c++) {
    reported[c->back - 1] += c->reported;
    final[c->back - 1] += c->final;
  }
  double n[WEEKDAYS] = {0}, sum[WEEKDAYS] = {0}, squares = 0, all = 0, count = 0;
  for (size_t i = 0; i < versions; i++) {
    if (final[i] > 0) {
      const double share = fmin(reported[i] / final[i], k->largest_share);
      n[i % WEEKDAYS] += 1;
      sum[i % WEEKDAYS] += share;
      squares += share * share;
      all += share;
      count += 1;
    }
  }
  double explained = 0, days = 0;
  for (int day = 0; day < WEEKDAYS; day++) {
    explained += n[day] > 0 ? sum[day] * sum[day] / n[day] : 0;
    days += n[day] > 0;
  }
  const double within = (squares - explained) / (count - days);
  const double f = (explained - all * all / count) / (days - 1) / within;
  const bool differ = count >= 2 * WEEKDAYS && (f > k->weekday_evidence || within <= 0);
  const double weight =
      differ ? fmax(within > 0 ? pow(k->weekday_evidence / f, 2) : 0, k->other_weekday) : 1;
  for (past_count *c = s->counts; c < s->counts + s->n; c++) {
    c->weight *= c->back % WEEKDAYS == offset ? 1 : weight;
  }
}

/* Learns each region's completeness at an age, for the weekday of its own last version. Today's
 * weekday comes last, so the counts are left with their weights for it. */
static void learn_completeness(nowcaster *s, size_t age) {
  const nowcast_problem *p = s->p;
  const size_t cycle = (size_t)p->cycle, cycles = age / cycle;
  const double unknown_noise = p->constants.unknown_noise / (double)(cycles + 1);
  bool needed[WEEKDAYS] = {true};
  for (size_t r = 0; r < p->regions; r++) {
    needed[(size_t)p->missed[r] % cycle] = true;
  }
  for (size_t offset = cycle; offset-- > 0;) {
    if (!needed[offset]) {
      continue;
    }
    gather_counts(s, age);
    if (cycle == WEEKDAYS) {
      weigh_weekdays(s, offset);
    }
    learn_delays(&p->constants, s->counts, s->n, p->regions, unknown_noise, s->on_weekday);
    for (size_t r = 0; r < p->regions; r++) {
      if ((size_t)p->missed[r] % cycle == offset) {
        s->of_region[r] = s->on_weekday[r];
      }
    }
  }
}

static double trend_variance(const nowcast_constants *k, const past_count *counts, size_t n) {
  double errors = k->first_trend_error, total = 1;
  for (const past_count *c = counts; c < counts + n; c++) {
    const double weight = c->weight * c->trend / (c->trend + k->informative_count);
    errors += weight * fmin(fabs(log((c->final + 1) / (c->trend + 1))), 1);
    total += weight;
  }
  const double variance = pow(SD_OVER_MEAN_ERROR * errors / total, 2);
  return k->trend_inflation * fmax(variance, k->least_trend_variance);
}

/* The variance of a count of this size, given only the share of it that was reported. */
static double ladder_variance(double size, completeness at) {
  return (fabs(1 - at.share) / at.share + at.noise + at.noise * at.noise * size) * size;
}

/* The best linear estimate from the report and the trend. The trend loses weight where the two
 * disagree by more than their errors allow, unless that rests on a few cases. */
static void join_with_trend(const nowcaster *s, past_count *c) {
  const nowcast_constants *k = &s->p->constants;
  const double ladder = c->reported / c->without.share;
  const double cases = fmax(c->reported, c->without.share * c->trend);
  const double evidence = cases / (cases + k->conflict_count);
  const double halfway = (fmax(ladder, c->reported) + c->trend) / 2 + k->least_mean;
  const double size = evidence * halfway + (1 - evidence) * (c->trend + k->least_mean);
  const double of_ladder = ladder_variance(size, c->without);
  const double conflict =
      (pow(evidence * (ladder - c->trend), 2) - ladder_variance(halfway, c->without)) /
      k->conflict_divisor;
  const double of_trend = fmax(size + s->trend_variance * size * size, conflict);
  const double gain = of_trend / (of_trend + of_ladder);
  c->median = fmax(c->trend + gain * (ladder - c->trend), fmin(c->reported, ladder));
  c->scale = sqrt(gain * ladder_variance(c->median + k->least_mean, c->without));
}

/* Whether a report is so far below the trend that it may be one that has not come in. */
static bool has_dropped_out(const nowcast_constants *k, const past_count *c) {
  const double expected = c->without.share * c->trend;
  return expected >= k->dropout_count && c->reported < k->dropout_share * expected;
}

static void learn_dropouts(nowcaster *s) {
  const nowcast_constants *k = &s->p->constants;
  double filled[2] = {k->low_filled, k->zeros_filled}, weight[2] = {1, 1};
  for (const past_count *c = s->counts; c < s->counts + s->n; c++) {
    if (has_dropped_out(k, c) && c->trend > c->median) {
      const double share = lsq_clamp((c->final - c->median) / (c->trend - c->median), 0, 1);
      filled[c->reported == 0] += c->weight * share;
      weight[c->reported == 0] += c->weight;
    }
  }
  for (int zero = 0; zero < 2; zero++) {
    s->filled[zero] = filled[zero] / weight[zero];
  }
}

/* The move of a median towards the trend, if the report has dropped out and most such reports were
 * made up for. The scale takes in both outcomes. */
static double allow_for_dropout(const nowcaster *s, past_count *c) {
  const nowcast_constants *k = &s->p->constants;
  if (!has_dropped_out(k, c)) {
    return 0;
  }
  const double filled = s->filled[c->reported == 0], gap = c->trend - c->median;
  c->scale =
      hypot(c->scale, gap * sqrt(filled * (1 - filled) + s->trend_variance / k->trend_inflation));
  return gap * lsq_clamp(0.5 + (filled - 0.5) / k->undecided_dropouts, 0, 1);
}

/* Keeps only its region's share of a count's correction, but all of a move for a dropout. */
static void shrink_correction(const nowcaster *s, past_count *c) {
  const double made_up = allow_for_dropout(s, c);
  c->median = c->reported + s->kept[c->region] * (c->median - c->reported) + made_up;
}

/* Nowcasts the counts of the earlier versions, and finds how much of a correction to keep. */
static void replay_versions(nowcaster *s) {
  past_count *const end = s->counts + s->n;
  for (past_count *c = s->counts; c < end; c++) {
    join_with_trend(s, c);
  }
  learn_dropouts(s);
  judge_corrections(s->p, s->counts, s->n, &s->buffers, s->kept);
  for (past_count *c = s->counts; c < end; c++) {
    shrink_correction(s, c);
  }
}

/* Today's nowcast of a cell. Younger ages learn from its `final`. For days that has the whole
 * correction: one day's is small, and if it were held back the next age's would seem to have
 * failed. */
static past_count nowcast_today(const nowcaster *s, size_t region, size_t cell) {
  const nowcast_constants *k = &s->p->constants;
  past_count c = {.region = region, .reported = s->p->now[cell], .trend = s->expected[cell]};
  c.without = s->of_region[region];
  c.without.noise *= s->p->noise_factor;
  if (isnan(c.reported)) {
    c.final = c.median = c.trend;
    c.scale = sqrt((c.trend + k->least_mean) * (1 + s->trend_variance * c.trend));
    return c;
  }
  c.trend = isnan(c.trend) ? c.reported / c.without.share : c.trend;
  join_with_trend(s, &c);
  const double held_back = (1 - s->kept[region]) * (c.median - c.reported);
  shrink_correction(s, &c);
  c.final = c.median + (s->p->cycle > 1 ? held_back : 0);
  return c;
}

/* Nowcasts each region's count at a `step` of the trend, and lets the trend take those in. */
static void nowcast_step(const nowcaster *s, running_trend *trend, size_t step,
                         nowcast_result *out) {
  const nowcast_problem *p = s->p;
  for (size_t r = 0; r < p->regions; r++) {
    const size_t t = step - (size_t)p->missed[r], cell = r * p->times + t;
    if (t < p->times) {
      const past_count today = nowcast_today(s, r, cell);
      s->final[cell] = today.final;
      out->median[cell] = today.median;
      out->scale[cell] = today.scale;
    }
  }
  running_trend_step(trend, step, s->final, out->scale, s->expected);
}

/* The share of the counts that have fallen. It is drawn towards that of the `older` age. */
static double share_of_falls(const nowcast_constants *k, const past_count *counts, size_t n,
                             double older) {
  double fallen = older * k->informative_count, total = k->informative_count;
  for (const past_count *c = counts; c < counts + n; c++) {
    fallen += c->now < c->reported;
    total += 1;
  }
  return fallen / total;
}

static double correlation(const nowcast_constants *k, double products, double weight,
                          const error_products *sums) {
  const double variance = sums->squares / sums->weight;
  const double found = weight > 0 && variance > 0 ? products / weight / variance : 0;
  const double trust = weight / (weight + k->shape_prior);
  return lsq_clamp(trust * found + (1 - trust) * k->first_correlation, 0, 1);
}

static nowcaster new_nowcaster(const nowcast_problem *p) {
  const size_t cells = p->times * p->regions;
  const nowcaster s = {.p = p,
                       .final = nowcast_doubles(p, cells),
                       .expected = nowcast_doubles(p, cells),
                       .kept = nowcast_doubles(p, p->regions),
                       .version_reported = nowcast_doubles(p, p->versions),
                       .version_final = nowcast_doubles(p, p->versions),
                       .buffers = new_error_buffers(p),
                       .on_weekday = p->scratch(p->regions, sizeof(completeness)),
                       .of_region = p->scratch(p->regions, sizeof(completeness)),
                       .counts = p->scratch(most_counts(p), sizeof(past_count))};
  for (size_t cell = 0; cell < cells; cell++) {
    s.final[cell] = p->now[cell];
    s.expected[cell] = NAN;
  }
  for (size_t i = 0; i < most_counts(p); i++) {
    match_unit(p, i / p->versions, i % p->versions + 1);
  }
  return s;
}

/* The nowcast of every region from the chain ladder, the trend and the errors of earlier versions.
 */
static void nowcast_by_replay(const nowcast_problem *p, nowcast_result *out) {
  const nowcast_constants *k = &p->constants;
  running_trend trend = running_trend_start(p);
  nowcaster s = new_nowcaster(p);
  error_products products = {0};
  for (size_t cell = 0; cell < p->times * p->regions; cell++) {
    out->median[cell] = p->now[cell];
    out->scale[cell] = isnan(p->now[cell]) ? p->now[cell] : 0;
  }
  for (size_t step = 0; step + p->ages < p->times; step++) {
    running_trend_step(&trend, step, s.final, out->scale, s.expected);
  }
  for (size_t age = p->ages; age-- > 0; p->poll()) {
    const size_t cycles = age / (size_t)p->cycle;
    learn_completeness(&s, age);
    s.trend_variance = trend_variance(k, s.counts, s.n);
    replay_versions(&s);
    nowcast_step(&s, &trend, p->times - 1 - age, out);
    error_shape(p, s.counts, s.n, &s.buffers, age + 1 < p->ages, out->shape + age * p->levels);
    out->falls[age] =
        share_of_falls(k, s.counts, s.n, age + 1 < p->ages ? out->falls[age + 1] : 0.5);
    if ((double)cycles < k->paired_cycles) {
      add_error_products(p, s.counts, s.n, &s.buffers, &products);
    }
  }
  /* The dates that a region has missed follow its trend. */
  size_t step = p->times;
  for (size_t r = 0; r < p->regions; r++) {
    while (step < p->times + (size_t)p->missed[r]) {
      nowcast_step(&s, &trend, step++, out);
    }
  }
  out->between_regions = correlation(k, products.regions, products.regions_weight, &products);
  out->between_ages = correlation(k, products.ages, products.ages_weight, &products);
}

void nowcast(const nowcast_problem *p, nowcast_result *out) {
  double *to_come = nowcast_doubles(p, p->times * p->regions);
  /* This comes first, as it must see the versions before any is rescaled. */
  nowcast_sparse(p, to_come, out->size);
  nowcast_by_replay(p, out);
  for (size_t cell = 0; cell < p->times * p->regions; cell++) {
    if (isnan(out->median[cell] + out->size[cell])) {
      out->size[cell] = NAN;
    } else {
      out->median[cell] = to_come[cell] + (isnan(p->now[cell]) ? 0 : p->now[cell]);
      out->scale[cell] = sqrt(to_come[cell] * (1 + to_come[cell] / out->size[cell]));
    }
  }
}
