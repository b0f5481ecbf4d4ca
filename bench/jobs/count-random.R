source("bench/support/influenza.R", local = new.env())$value(random = TRUE, target = 50)
