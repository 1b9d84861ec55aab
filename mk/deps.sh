#!/bin/sh
# deps.sh PACKAGE... installs those of the Debian packages that are missing, as far as apt has them,
# and names the rest. It fails only if the command cannot be built without one of those.
set -eu

has_program() { command -v "$1" > /dev/null; }

has_header() {
    # CC and CPPFLAGS may each hold several words.
    echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -E - > /dev/null 2>&1
}

has_module() { pkg-config --exists "$1" 2> /dev/null; }

# Sets `kind` and `name` to what a package provides, so that a copy from any source counts.
look_up() {
    case $1 in
    libc6-dev) kind=header name=stdio.h ;;
    libcsv-dev) kind=header name=csv.h ;;
    libcriterion-dev) kind=module name=criterion ;;
    libinih-dev) kind=module name=inih ;;
    libjansson-dev) kind=module name=jansson ;;
    libxml2-dev) kind=module name=libxml-2.0 ;;
    libxxhash-dev) kind=module name=libxxhash ;;
    libzip-dev) kind=module name=libzip ;;
    pkgconf) kind=program name=pkg-config ;;
    dpkg-dev) kind=program name=dpkg-shlibdeps ;;
    fpga-icestorm) kind=program name=icepack ;;
    *) kind=program name=$1 ;;
    esac
}

missing_of() {
    for package; do
        look_up "$package"
        dpkg-query -W -f '${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed' ||
            "has_$kind" "$name" || echo "$package"
    done
}

# apt-get installs nothing if it lacks one of the names, so it gets only those that it has.
install_available() {
    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update || echo "deps: going on with the package lists that apt has" >&2
    available=$(LC_ALL=C apt-cache policy "$@" |
        awk '/^[^ ]/ { sub(/:.*/, ""); name = $0 } $1 == "Candidate:" && $2 != "(none)" { print name }')
    set -- $(printf '%s\n' "$@" | grep -Fx -e "$available")
    [ $# = 0 ] ||
        $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

missing=$(missing_of "$@")
if [ -n "$missing" ] && has_program apt-get; then
    install_available $missing
    missing=$(missing_of $missing)
fi

status=0
for package in $missing; do
    look_up "$package"
    case $kind in
    header) echo "deps: missing the library with $name (in Debian, $package)" ;;
    module) echo "deps: missing the library $name (in Debian, $package)" ;;
    program) echo "deps: missing $name; going on without it" ;;
    esac
    [ $kind = program ] || status=1
done >&2
[ -z "$missing" ] || echo "deps: docs/install.md says what needs each of these" >&2
exit $status
