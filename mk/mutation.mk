# `make mutation` judges mutants of the bundled RTL, and fails on a survivor that is neither proved
# equivalent nor listed in tests/mutation/. ARGS goes to lcdcosim. docs/mutation.md has the figures.

PACKAGES_mutation += yosys

# The slowest clock that the core takes and a fast CLK keep the suite short. The lists of reasons
# hold for these settings only.
MUTATION_OPTIONS       := --clock-hz 7000000 --fast-clk --seed 1
MUTATION_PARTS         := PCF85162 PCA85133
MUTANTS_OF_PCF85162    := 448
MUTANTS_OF_PCA85133    := 64

.PHONY: mutation $(MUTATION_PARTS:%=mutation-%)
mutation: $(MUTATION_PARTS:%=mutation-%)

$(MUTATION_PARTS:%=mutation-%): mutation-%: $(BUILD)/lcdcosim
	$(BUILD)/lcdcosim mutate --part $* --count $(MUTANTS_OF_$*) $(MUTATION_OPTIONS) \
	  --reasons tests/mutation/$*.reasons --json $(BUILD)/mutation-$*.json $(ARGS)
