source("bench/support/influenza.R", local = new.env())$value(random = FALSE, target = 20)
