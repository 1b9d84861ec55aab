# `make coverage` lists the lines of rtl/ and model/ that nothing reaches, and fails if there is one.
# The RTL is reached by the suite alone. Much of the model runs only on a design that is wrong, or
# legal and different, so the tests that use such designs count for it too.

PACKAGES_coverage += $(PACKAGES_test)

COVERAGE_BUILD := build/coverage
# Workers leave by _exit(), which would lose their counts.
COVERAGE_FLAGS := CPPFLAGS=-D_exit=exit MODEL_FLAGS='-O0 --coverage' LDFLAGS=--coverage

$(BUILD)/obj/model/%.o: override CFLAGS += $(MODEL_FLAGS)

.PHONY: coverage coverage-rtl coverage-model
coverage: coverage-rtl coverage-model

# The count of a line that declares signals includes their toggles, so only its block 1 is read.
coverage-rtl: $(BUILD)/lcdcosim
	@mkdir -p $(COVERAGE_BUILD)
	@set -e; for part in $(RTL_PARTS); do \
	  $(BUILD)/lcdcosim run --part $$part --fast-clk --coverage $(COVERAGE_BUILD)/$$part.info \
	    > $(COVERAGE_BUILD)/$$part.log; done
	@awk -F '[:,]' '/^SF:/ { file = $$2 } { line = file ":" $$2 } \
	  /^BRDA:/ { declares[line] = 1; if ($$3 == 1) hits[line " branch " $$4] += $$5 } \
	  /^DA:/ && !declares[line] { hits[line] += $$3 } \
	  END { for (line in hits) { total++; if (!hits[line]) { print "not reached: " line; missed++ } } \
	        print "rtl: " total - missed " of " total " lines"; exit missed > 0 || total == 0 }' \
	  $(RTL_PARTS:%=$(COVERAGE_BUILD)/%.info)

coverage-model:
	@rm -f $(COVERAGE_BUILD)/obj/model/*.gcda
	@$(MAKE) --no-print-directory TEST_BUILD=$(COVERAGE_BUILD) SANITIZED=BUILD=$(COVERAGE_BUILD) \
	  PLAIN_BUILD=$(COVERAGE_BUILD) $(COVERAGE_FLAGS) \
	  test-model test-conformance test-verdicts test-explain
	@gcov --stdout -o $(COVERAGE_BUILD)/obj/model $(MODEL_SOURCES) | \
	  awk -F : '$$3 == "Source" { file = $$4 } $$2 > 0 && $$1 !~ /-/ { hits[file ":" $$2 + 0] += $$1 } \
	  END { for (line in hits) { total++; if (!hits[line]) { print "not reached: " line; missed++ } } \
	        print "model: " total - missed " of " total " lines"; exit missed > 0 || total == 0 }'
