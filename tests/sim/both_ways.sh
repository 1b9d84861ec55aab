#!/usr/bin/env bash
# Usage: both_ways.sh COMMAND FOLDER, from the root of the checkout.
#
# Runs every Verilog design that has a system clock with and without --no-skip. Exit status, text,
# JSON and every other file written must be the same, but for clocks_evaluated. TIER='' runs the
# whole suite on each bug and variant, in place of the quick tier with a fast CLK.
set -euo pipefail
command=$(realpath "$1")
folder=$(realpath -m "$2")
designs=$PWD/tests/designs
read -ra tier <<<"${TIER---quick --fast-clk}"
export LCDCOSIM_CACHE=$folder/cache
pairs=0 failing=0

run() {
  local way=$1 status=0
  shift
  # The open choices are learned anew, so that their probes run both ways too.
  rm -rf "${folder:?}/$way" "$LCDCOSIM_CACHE"/*/learned-*
  mkdir -p "$folder/$way"
  cd "$folder/$way"
  "$command" "$@" --timeout 300 --json report.json >output 2>../errors || status=$?
  if ((status > 1)); then
    cat output ../errors
    echo "exit status $status: $*" >&2
    exit 1
  fi
  echo "$status" >status
  for wave in $(find . -name '*.fst'); do
    fst2vcd "$wave" | sed '/^$date/,/^$end/d' | cksum >"$wave.sum"
    rm "$wave"
  done
  # A save file for GTKWave holds the folder's name.
  find . -name '*.gtkw' -delete
}

same() {
  (run skipping "$@")
  (run every "$@" --no-skip)
  if ! diff -r -I '"clocks_evaluated":' "$folder/skipping" "$folder/every" | head -n 40; then
    echo "skipping changes the result of: $*" >&2
    exit 1
  fi
  grep -o '"clocks\(_evaluated\)\?": [0-9]*' "$folder/skipping/report.json" >>"$folder/clocks" || true
  pairs=$((pairs + 1)) failing=$((failing + $(<"$folder/skipping/status")))
}

# Ends a group. It proves nothing unless clocks were skipped.
sum_up() {
  awk -v what="$1" -v pairs="$pairs" -v failing="$failing" '
    /evaluated/ { evaluated += $2; next }
    { clocks += $2 }
    END {
      printf "%-18s %3d pairs the same, %3d of them failing; %5.1f %% of %.0f clocks evaluated\n",
        what, pairs, failing, 100 * evaluated / clocks, clocks
      exit evaluated > clocks / 2
    }' "$folder/clocks"
  rm "$folder/clocks"
  pairs=0 failing=0
}

mkdir -p "$folder"
rm -f "$folder/clocks"
buggy=(--rtl "$designs"/buggy/bugs.sv "$designs"/buggy/buggy_*.sv -G CLOCK_HZ=6000000
  --clock-hz 6000000)
blockram=(--rtl "$designs"/blockram/segdrv_{pkg,host,i2c,scan,socket,timer,top}.sv
  --clock-hz 8000000)
microcoded=(--rtl "$designs"/microcoded/*.v --clock-hz 10000000)
pipelined=(--rtl "$designs"/pipelined/pipe_{pkg,bus,clock,decoder,display,fifo,ram,socket,writer}.sv
  --part PCA85133 --clock-hz 10000000)
divider=(-f "$PWD/bench/divider.f")

same run
same run --part PCA85133 --access vpi "${tier[@]}"
same run --part PCA85262 --seed 7 "${tier[@]}"
same random --count 40
same random --count 10 --devices 0:0,0:1,1:7
same mutate --count 12 --proof-time 0 --quick --fast-clk
sum_up "bundled core"

same run "${divider[@]}" "${tier[@]}"
same run "${divider[@]}" --wave wave.fst --wave-internals "$PWD/vectors/ram/fill.vec"
same run "${divider[@]}" --analogue "${tier[@]}"
same random "${divider[@]}" --count 20
# The waveform of a late failure starts in the middle of a run, while the design is at rest.
printf '%s\n' 'send mode 1:4 on' 'wait 300 ms' 'expect frame 25 clocks' >"$folder/late.vec"
same run --wave-internals "$folder/late.vec"
sum_up "free divider"

for variant in 0 1 2 3; do
  same run "${blockram[@]}" --mutant "$variant" --ram-memory core.memory "${tier[@]}"
  same random "${blockram[@]}" --mutant "$variant" --count 5 --seed "$variant"
done
sum_up "block-RAM clone"

# Takes a clone's folder, which lists its variants and bugs, and then its options.
each_mutant() {
  local name=$1 variant
  shift
  while read -r variant _; do
    same run "$@" --mutant "$variant" "${tier[@]}"
  done < <(grep '^[0-9]' "$designs/$name/mutants.tsv")
  same random "$@" --count 20
  sum_up "$name clone"
}

each_mutant microcoded "${microcoded[@]}"
each_mutant pipelined "${pipelined[@]}"

while read -r _ _ _ _ bug _ part _ vector _; do
  chosen=("${buggy[@]}" --part "$part" -G "PART=\"$part\"" --mutant "${bug%;}")
  same run "${chosen[@]}" "$PWD/vectors/$vector.vec"
  same run "${chosen[@]}" "${tier[@]}"
done < <(grep '^ *localparam int .* = *[0-9]*; *// PC' "$designs/buggy/bugs.sv")
sum_up "planted bugs"
