# `make fuzz` runs each libFuzzer target of tests/fuzz/ for FUZZ_SECONDS; `make fuzz-vcd` runs one.
# What they learn stays in build/fuzz/corpus/, and an input that fails is saved in build/fuzz/.

FUZZ_SECONDS ?= 60
FUZZ_BUILD   := build/fuzz
FUZZ_TARGETS := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_FLAGS    = BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='-O1 -g' WARNINGS= \
                SANITIZE='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'

FUZZ_SEEDS_vector := vectors
FUZZ_SEEDS_text   := tests/fuzz/seeds
FUZZ_SEEDS_glass  := glass

$(BUILD)/%_fuzz: $(BUILD)/obj/tests/fuzz/%_fuzz.o $(BUILD)/obj/tests/fuzz/fuzz.o $(BUILD)/libharness.a
	@$(CC) $(CFLAGS) $(SANITIZE) -fsanitize=fuzzer $(LDFLAGS) $^ $(LDLIBS) -o $@

.PRECIOUS: $(BUILD)/obj/tests/%.o
.PHONY: fuzz fuzz-build $(FUZZ_TARGETS:%=fuzz-%)
fuzz: $(FUZZ_TARGETS:%=fuzz-%)

fuzz-build:
	$(call install_packages,clang libclang-rt-dev)
	@$(MAKE) -s -j$(JOBS) $(FUZZ_FLAGS) $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/%_fuzz)

$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: fuzz-build
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	$(FUZZ_BUILD)/$*_fuzz -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -verbosity=0 \
	  -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/corpus/$* \
	  $(or $(FUZZ_SEEDS_$*),tests/fuzz/seeds/$*)
