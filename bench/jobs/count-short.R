influenza_job <- source("bench/support/influenza.R", local = new.env())$value
influenza_job(
  "Count model of `fluBYBW` from week 105, two harmonics, power law to order 6",
  target = 30, harmonics = 2, max_order = 6, first_week = 105
)
