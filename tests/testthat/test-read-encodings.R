test_that("Japanese, Chinese, Korean and Cyrillic names are told from Western ones", {
  russian <- c(
    "\u041c\u043e\u0441\u043a\u0432\u0430",
    "\u0422\u0432\u0435\u0440\u044c",
    "\u041a\u0430\u0437\u0430\u043d\u044c",
    "\u041e\u043c\u0441\u043a",
    "\u041f\u0435\u0440\u043c\u044c"
  )
  names <- list(
    CP932 = c(
      "\u5317\u6d77\u9053",
      "\u9752\u68ee\u770c",
      "\u6771\u4eac\u90fd",
      "\u5927\u962a\u5e9c",
      "\u6c96\u7e04\u770c"
    ),
    GBK = c(
      "\u5317\u4eac",
      "\u6e56\u5317",
      "\u6d59\u6c5f",
      "\u5e7f\u4e1c",
      "\u65b0\u7586"
    ),
    `EUC-KR` = c(
      "\uc11c\uc6b8",
      "\ubd80\uc0b0",
      "\ub300\uad6c",
      "\uc778\ucc9c",
      "\uc81c\uc8fc"
    ),
    CP1251 = russian, `KOI8-R` = russian,
    CP1252 = c("Z\u00fcrich", "C\u00f4te d\u2019Or", "\u0160ibenik", "\u00d6", "S\u00e3o Jo\u00e3o")
  )
  for (page in names(names)) {
    # With fewer than five names stringi is not asked.
    for (regions in list(names[[page]], names[[page]][1:3])) {
      file <- text_file(c("region,date,cases", paste0(regions, ",2020-03-01,1")), encoding = page)
      expect_match(signals_of(panel <- read_panel(file)), sub("CP1252", "Windows-1252", page))
      expect_setequal(panel$region, regions)
    }
  }
})
