# The Criterion tests, one program for each folder of tests/. They and the command that they run
# are built with ASan and UBSan. `make test-model` runs one folder; ARGS goes to Criterion.

PACKAGES_test += libcriterion-dev gtkwave iverilog ghdl ghdl-mcode yosys sigrok-cli dpkg-dev

TEST_FOLDERS := $(sort $(patsubst tests/%/,%,$(dir $(wildcard tests/*/*_test.c))))
TEST_SUPPORT  = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))
TEST_BUILD   := build/sanitized
SANITIZED     = BUILD=$(TEST_BUILD) \
                SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all'
JOBS         ?= $(shell nproc)
# Tests run from the root of the checkout, and keep their simulator builds out of the user's cache.
TEST_ENV      = LCDCOSIM=$(abspath $(TEST_BUILD))/lcdcosim \
                LCDCOSIM_CACHE=$${LCDCOSIM_CACHE:-$(abspath build)/cache}

$(BUILD)/obj/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -Wall -Wextra $(WERROR) -c $< -o $@

define test_program
$$(BUILD)/tests/$(1): $$(patsubst %.c,$$(BUILD)/obj/%.o,$$(wildcard tests/$(1)/*.c)) \
                      $$(TEST_SUPPORT) $$(BUILD)/libharness.a
	@mkdir -p $$(@D)
	@$$(CC) $$(CFLAGS) $$(SANITIZE) $$(LDFLAGS) $$^ $$(LDLIBS) -lcriterion -o $$@

.PHONY: test-$(1)
test-$(1):
	@$$(MAKE) -s -j$$(JOBS) $$(SANITIZED) $$(TEST_BUILD)/tests/$(1) $$(TEST_BUILD)/lcdcosim
	$$(TEST_ENV) $$(TEST_BUILD)/tests/$(1) -j$$(JOBS) $$(ARGS)
endef
$(foreach folder,$(TEST_FOLDERS),$(eval $(call test_program,$(folder))))

.PHONY: test
test:
	@set -e; for folder in $(TEST_FOLDERS); do $(MAKE) --no-print-directory test-$$folder; done
