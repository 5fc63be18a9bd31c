#!/usr/bin/env bash
# Installs the committed tree from a git clone and from a release archive, removes the sources, and uses both.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

install_from() {
    meson setup "$1/build" "$1" --prefix "$work/$1-prefix" --libdir lib -Dtests=disabled --werror "${@:2}" >/dev/null
    meson install -C "$1/build" --quiet >/dev/null
}

git clone -q "file://$repository" clone
install_from clone
meson dist -C clone/build --no-tests >/dev/null
mkdir archive elsewhere
tar -xf clone/build/meson-dist/*.tar.xz -C archive --strip-components 1
install_from archive -Dmatio=disabled
status=0
archive-prefix/bin/stabmap point rk4 --d 0 --r-matrix "$repository/tests/data/formats/one.mat" 2>refusal || status=$?
test "$status" = 2
test "$(wc -l <refusal)" = 1
grep -q 'one.mat: .* install libmatio-dev' refusal

# As a subproject of one that is built for debugging, the library is still optimised.
mkdir -p parent/subprojects
git clone -q "file://$repository" parent/subprojects/stabmap
echo "project('parent', 'c')
subproject('stabmap', default_options: 'command=false')" >parent/meson.build
meson setup parent/build parent >/dev/null
grep -q -- '-O2 .*sweep_kernel' parent/build/compile_commands.json
rm -rf clone archive parent
cd elsewhere

for prefix in "$work"/*-prefix; do
    for file in share/man/man1/stabmap.1 share/bash-completion/completions/stabmap lib/libstabmap.so.1; do
        test -s "$prefix/$file"
    done
    nm -D --defined-only "$prefix/lib/libstabmap.so" | awk '$3 !~ /^stabmap_/ { print "exports " $3; exit 1 }'

    read -ra flags < <(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs stabmap)
    cc -std=c11 -Wall -Wpedantic -Werror "$repository/examples/choose_dt.c" "${flags[@]}" -o in_c
    c++ -Wall -Wpedantic -Werror -x c++ "$repository/examples/choose_dt.c" "${flags[@]}" -o in_cxx
    for program in in_c in_cxx; do
        test "$(LD_LIBRARY_PATH=$prefix/lib ./$program)" = 'rho = 0.46296, largest dt = 0.934862'
    done

    rm -rf out
    "$prefix/bin/stabmap" figures
    test "$(find out -name '*.pdf' | wc -l)" -ge 20
    test -z "$(find out -size +1000k ! -name '*.html')" # a page holds every cell of every case
    test -z "$(find out -size +2000k)"
done
echo 'Both installations work'
