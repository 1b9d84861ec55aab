# The simulators. harness/sim/runtime/ is compiled with each design, so only the linter sees it here.

LINT_INCLUDES += -isystem $(shell verilator --getenv VERILATOR_ROOT)/include/vltstd

# The cache of built designs is keyed by the code that builds them.
SIM_SOURCES  := $(sort $(wildcard harness/sim/*.[ch]))
SIM_CHECKSUM := $(shell cat $(SIM_SOURCES) | cksum)
$(BUILD)/obj/harness/sim/cache.o: $(SIM_SOURCES)

# `make both-ways` shows that skipping clocks at rest changes no report.
PACKAGES_both-ways += gtkwave yosys

.PHONY: both-ways
both-ways: $(BUILD)/lcdcosim
	tests/sim/both_ways.sh $< $(BUILD)/both-ways
