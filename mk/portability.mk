# `make portability` builds and runs a copy of this checkout with other toolchains, and
# `make portability-clang` does so with one. It is not part of CI. docs/install.md has the results.

PORTABILITY_CASES := debian13 arm64 clang newest
PORTABILITY_DIR   ?= $(BUILD)/portability

PACKAGES_portability += gtkwave libcriterion-dev ghdl ghdl-mcode clang debootstrap git

.PHONY: portability $(PORTABILITY_CASES:%=portability-%)
portability:
	@mk/portability.sh '$(PORTABILITY_DIR)' $(PORTABILITY_CASES)

$(PORTABILITY_CASES:%=portability-%): portability-%:
	@mk/portability.sh '$(PORTABILITY_DIR)' $*
