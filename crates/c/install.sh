#!/bin/sh
# Builds the C library, and installs it with its header and its pkg-config file under PREFIX.
# DESTDIR, if set, goes before every path that is written, for packagers.
set -eu
[ $# = 1 ] && [ -n "$1" ] || { echo "usage: make c-library PREFIX=DIR" >&2; exit 2; }
[ "$(uname -s)" = Linux ] || { echo "This needs Linux; see docs/c.md." >&2; exit 1; }
case $1 in
    /*) prefix=$1 ;;
    "~/"*) prefix=$HOME/${1#"~/"} ;;
    *) prefix=$PWD/$1 ;;
esac
case $prefix in
    *[[:space:]]*) echo "The prefix '$prefix' has a space, which would split pkg-config's flags." >&2; exit 2 ;;
esac
cd "$(dirname "$0")/../.."
cargo=${CARGO:-cargo}
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The number changes only if a program that was linked against an earlier release would break.
soname=libactipm.so.0
root=${DESTDIR:-}$prefix
mkdir -p "$root/include" "$root/lib/pkgconfig" "$root/share/doc/actipm"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

$cargo rustc --locked -p actipm-c --crate-type cdylib,staticlib -- -C link-arg=-Wl,-soname,$soname
built=$($cargo metadata --no-deps --format-version 1 | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')/debug

# Cargo's archive exports all of METIS and of Rust's runtime, which would clash with a program's own
# copies. So it becomes one object, in which only our functions are global.
roots=$(nm -D --defined-only --format=posix "$built/libactipm_c.so" | sed 's/^\([^ ]*\).*/-u \1/')
ld -r --gc-sections --force-group-allocation $roots -o "$work/actipm.o" "$built/libactipm_c.a"
objcopy --wildcard --keep-global-symbol='actipm_*' --strip-debug \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/actipm.o"
ar crs "$work/libactipm.a" "$work/actipm.o"

install -m 644 crates/c/include/actipm.h "$root/include"
install -m 644 "$work/libactipm.a" "$root/lib"
install -m 755 "$built/libactipm_c.so" "$root/lib/$soname"
ln -sf $soname "$root/lib/libactipm.so"
install -m 644 LICENSE THIRD-PARTY-NOTICES.txt "$root/share/doc/actipm"
cat > "$root/lib/pkgconfig/actipm.pc" <<PC
prefix=$prefix
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: actipm
Description: Predict the active set of a linear or convex quadratic program, and solve it exactly
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lactipm
Libs.private: -lm -lpthread -ldl
PC
echo "Installed actipm $version in $root"
