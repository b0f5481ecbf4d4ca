# Each target first installs what it needs and lacks, and says so. The work is in tools/.
TARGETS := report test lint check quick test-current test-platforms format coverage mutate \
  document published site sanitize bench check-install

# $(value) keeps a "$" in a file's name.
override DATA := $(value DATA)
override ARGS := $(value ARGS)
override FILES := $(value FILES)
export ARGS DATA FILES JOBS N SEED SINCE THREADS

.PHONY: help clean $(TARGETS)
.NOTPARALLEL:

help:
	@echo 'make report [DATA=file]  write the HTML report, by default on the Italian regions'
	@echo '  [ARGS="cases = NULL"]  with arguments of read_panel() or epi_report(), as R code'
	@echo 'make test [FILES=regex]  the tests'
	@echo 'make lint                lint and type checks'
	@echo 'make check               R CMD check --as-cran, without the tests'
	@echo 'make quick [SINCE=rev]   lint and test only what has changed'
	@echo 'make test-current        the tests, on the current release of every import'
	@echo 'make test-platforms [JOBS="fma locale bare cran"]  R CMD check as on other machines'
	@echo 'make format [FILES=regex]  apply styler and clang-format'
	@echo 'make coverage            line coverage of R and C'
	@echo 'make mutate [N=60] [SEED=1] [FILES=regex]  plant faults, and list those no test finds'
	@echo 'make document            regenerate NAMESPACE and man/'
	@echo 'make published           recompute the vignette that compares with the papers'
	@echo 'make site                build the pkgdown site in site/'
	@echo 'make sanitize            the tests under AddressSanitizer, UBSan and gctorture'
	@echo 'make bench [JOBS="a b"] [THREADS=2]  time bench/jobs/ against the peers'
	@echo 'make check-install [DATA=file]       install in three ways, outside the checkout'
	@echo 'make clean               remove build/, site/ and compiled files'

# When a mutant crashes, R's handler would remove the temporary folder that all its processes share.
mutate: export R_NO_SEGV_HANDLER := true

$(TARGETS):
	@command -v Rscript >/dev/null || \
	  { echo 'R 4.1 or later is needed. On Debian: sudo apt-get install r-base-dev' >&2; exit 1; }
	@Rscript tools/make.R $@

clean:
	rm -rf build site src/*.o src/*.so src/Makevars
