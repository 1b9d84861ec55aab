#!/bin/sh
# portability.sh FOLDER CASE... runs each case in FOLDER/CASE, which it empties first, with its
# output in FOLDER/CASE.log. MIRROR names a Debian mirror in place of the one that apt uses.
set -eu
unset MAKEFLAGS MAKELEVEL LCDCOSIM_CACHE VERILATOR_ROOT
export WERROR=-Werror

debian_mirror() {
    mirror=${MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}
    echo "${mirror:?apt has no Debian mirror: set MIRROR}"
}

# The files that git tracks, as they are now.
copy_checkout() {
    mkdir -p "$1"
    git ls-files -z | tar -c --null -T - | tar -x -C "$1"
}

# The README's two commands on a bare system, and then what differs in its Verilator and lcov.
# It needs root. Its mounts and processes end with the namespace.
case_debian13() {
    mirror=$(debian_mirror)
    debootstrap --variant=minbase --include=make trixie "$work" "$mirror"
    copy_checkout "$work/src"
    unshare --pid --fork --kill-child --mount-proc --root="$work" --wd=/src \
        env -i HOME=/root PATH=/usr/sbin:/usr/bin WERROR=$WERROR sh -eux -c '
        make deps run
        make deps test
        make lint-rtl
        mk/deps.sh lcov
        build/lcdcosim run --quick --fast-clk --coverage build/rtl.info
        genhtml --branch-coverage -o build/html build/rtl.info
        dpkg-query -W gcc verilator iverilog ghdl yosys gtkwave lcov'
}

# Nothing runs on arm64 here: apt only works out what it would install there.
case_arm64() {
    mirror=$(debian_mirror)
    for release in bookworm trixie; do
        state=$work/$release
        mkdir -p "$state/lists/partial" "$state/archives/partial" "$state/none"
        : > "$state/status"
        echo "deb $mirror $release main" > "$state/sources.list"
        cat > "$state/apt.conf" <<END
APT { Architecture "arm64"; Architectures { "arm64"; }; };
Dir { State "$state"; State::status "$state/status"; Cache "$state"; };
Dir::Etc { SourceList "$state/sources.list"; SourceParts "$state/none"; };
END
        export APT_CONFIG="$state/apt.conf"
        apt-get update
        packages=$(make -n deps | sed 's/.*deps\.sh//; s/ ghdl-mcode//')
        apt-get install --simulate --no-install-recommends $packages
    done
}

case_clang() {
    copy_checkout "$work"
    export LCDCOSIM_CACHE="$work/cache"
    make -C "$work" -j"$(nproc)" CC=clang all
    make -C "$work" CC=clang run
    clang --version
}

# conda-forge's Verilator brings its gcc, which compiles the command here against this system's
# headers. The command that is run, and the designs, are built with the system's gcc.
case_newest() {
    micromamba create -y -p "$work/env" -c conda-forge verilator iverilog
    copy_checkout "$work/src"
    cd "$work/src"
    export PATH="$work/env/bin:$PATH" LCDCOSIM_CACHE="$work/cache"
    gcc=$(echo "$work"/env/bin/*-conda-linux-gnu-gcc)
    make -j"$(nproc)" BUILD=build/gcc CC="$gcc" LTO= build/gcc/libharness.a \
        CPPFLAGS="--sysroot=/ -idirafter /usr/include/$(gcc -print-multiarch)"
    make -j"$(nproc)" all
    make run lint-rtl test-sim
    build/lcdcosim run --sim icarus --fast-clk vectors/bus/acknowledge.vec
    build/lcdcosim run examples/digits.vec --fast-clk --wave build/digits.fst --wave-internals
    fst2vcd build/digits.internals.fst | grep -m 1 frame_clock_q
    verilator --version
    iverilog -V
    "$gcc" --version
}

mkdir -p "$1"
folder=$(realpath "$1")
shift
status=0
for name; do
    work=$folder/$name
    rm -rf --one-file-system "$work"
    start=$(date +%s)
    # As the condition of an `if`, the case would not stop at its first failure.
    set +e
    (set -ex; "case_$name") > "$work.log" 2>&1
    failure=$?
    set -e
    if [ $failure = 0 ]; then
        echo "PASS $name, in $(($(date +%s) - start)) s"
    else
        tail -n 20 "$work.log"
        echo "FAIL $name: see $work.log"
        status=1
    fi
done
exit $status
