# `make verdicts` runs the tests of tests/verdicts/ in full: the whole suite on every bug, and on
# every variant of every clone as each part. It leaves the sanitizers out, for speed.

PACKAGES_verdicts += $(PACKAGES_test)

# Most trials run the plain command; see tests/verdicts/designs.h.
PLAIN_BUILD := build
test-verdicts: export LCDCOSIM_PLAIN = $(abspath $(PLAIN_BUILD))/lcdcosim
test-verdicts: plain-command

.PHONY: plain-command
plain-command:
	@$(MAKE) -s -j$(JOBS) BUILD=$(PLAIN_BUILD) $(PLAIN_BUILD)/lcdcosim

.PHONY: verdicts
verdicts: $(BUILD)/lcdcosim $(BUILD)/tests/verdicts
	VERDICTS_EXHAUSTIVE=1 LCDCOSIM=$(abspath $(BUILD))/lcdcosim \
	  LCDCOSIM_CACHE=$${LCDCOSIM_CACHE:-$(abspath build)/cache} \
	  $(BUILD)/tests/verdicts -j$(JOBS) $(ARGS)
