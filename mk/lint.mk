# `make lint` checks everything; `make lint-c FILES='a.c b.h'` checks some C files.
# A fragment adds a linter by making it a prerequisite of `lint`.

# clang-tidy finds the sanitizers' headers, which a test includes, only in libclang-rt-dev.
PACKAGES_lint   += clang-format clang-tidy libclang-rt-dev libcriterion-dev
PACKAGES_format += clang-format

FILES ?= $(sort $(shell find $(wildcard model harness tests bench examples) \
           -name '*.[ch]' -o -name '*.cpp'))

# The path analyser spends its whole budget on any function with a few loops; at the default of
# 225000 nodes that is half of CI's time.
TIDY_NODES ?= 30000
TIDY_FLAGS  = -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_NODES)

.PHONY: lint lint-c format
lint: lint-c

lint-c:
	@clang-format --dry-run -Werror $(FILES)
	@printf '%s\n' $(filter %.c,$(FILES)) | xargs -r -P $(JOBS) -I{} \
	  clang-tidy --quiet {} -- -std=c11 $(TIDY_FLAGS) $(DEFINES) $(INCLUDES) $(LINT_INCLUDES)

format:
	@clang-format -i $(FILES)
