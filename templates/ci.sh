#!/bin/sh
# Checks the design against the @PART@'s conformance suite. Arguments go to `lcdcosim run`.
# Exit status: 0 pass, 1 the design failed, 2 bad input, 3 the simulator crashed or hung.
# In CI, keep report.json, report.xml and waves/ as artifacts.
set -eu
cd "$(dirname "$0")"

# Once the design passes, `./ci.sh --save-choices choices.txt` pins what the data sheet leaves open.
if [ -f choices.txt ]; then
  set -- --choices choices.txt "$@"
fi

@ALLOWANCES@exec "${LCDCOSIM:-lcdcosim}" run --part @PART@ --sim @SIM@ --clock-hz @CLOCK_HZ@ \
  -f sources.f --top @TOP@ --json report.json --junit report.xml "$@"
