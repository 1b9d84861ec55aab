#!/bin/sh
# Usage: run.sh FOLDER BOARD PART DEVICES EVENTS, with FOLDER as mk/bench.mk fills it for one
# release of Verilator.
set -eu
release=$(realpath "$1")
folder=$(dirname "$release")
results=$release/results.xml
rm -f "$results"
VIRTUAL_ENV=$folder/venv PATH=$folder/venv/bin:$PATH LIBPYTHON_LOC=$(cat "$folder/libpython") \
  PYTHONPATH=$(dirname "$0") PYTHONDONTWRITEBYTECODE=1 MODULE=lockstep TOPLEVEL=cascade \
  COCOTB_RESULTS_FILE=$results JUDGE=$folder/judge.so PART=$3 DEVICES=$4 EVENTS=$5 \
  "$release/$2/peer"
# The simulator's exit status says nothing of the test.
grep -q '<testcase' "$results" && ! grep -q '<failure' "$results"
