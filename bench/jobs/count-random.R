influenza_job <- source("bench/support/influenza.R", local = new.env())$value
influenza_job("Count model of `fluBYBW`, power law and random effects", target = 50, random = TRUE)
