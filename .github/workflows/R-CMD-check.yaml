name: R-CMD-check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.os }}, R ${{ matrix.r }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, r: devel}
          - {os: ubuntu-latest, r: release}
          - {os: ubuntu-latest, r: oldrel-1}
          - {os: macos-latest, r: release}
          - {os: windows-latest, r: release}
          # Several suggested packages need a later R, so the tests that use them skip here.
          - {os: ubuntu-latest, r: "4.1", bare: true}
    env:
      GITHUB_PAT: ${{ secrets.GITHUB_TOKEN }}
      _R_CHECK_FORCE_SUGGESTS_: ${{ !matrix.bare }}
    steps:
      - uses: actions/checkout@v4
      # On Linux the step that installs R packages also installs GSL, and on Windows Rtools has it.
      - if: runner.os == 'macOS'
        run: brew install gsl
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: ${{ matrix.r }}
          use-public-rspm: true
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          dependencies: ${{ matrix.bare && '"hard"' || '"all"' }}
          extra-packages: any::rcmdcheck, any::testthat, any::knitr, any::rmarkdown
      - uses: r-lib/actions/check-r-package@v2
        with:
          upload-snapshots: true
