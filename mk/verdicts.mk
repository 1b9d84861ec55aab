# `make verdicts` runs the tests of tests/verdicts/ in full: the whole suite on every bug, and on
# every variant of every clone as each part. It leaves the sanitizers out, for speed.

PACKAGES_verdicts += $(PACKAGES_test)

.PHONY: verdicts
verdicts: $(BUILD)/lcdcosim $(BUILD)/tests/verdicts
	VERDICTS_EXHAUSTIVE=1 LCDCOSIM=$(abspath $(BUILD))/lcdcosim \
	  LCDCOSIM_CACHE=$${LCDCOSIM_CACHE:-$(abspath build)/cache} \
	  $(BUILD)/tests/verdicts -j$(JOBS) $(ARGS)
