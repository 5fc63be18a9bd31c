#!/usr/bin/env bash
# usage: tests/fresh-system.sh [SUITE [MIRROR]]
# Runs the README's two commands on the committed tree, in a throw-away Debian or Ubuntu root. The default
# suite is trixie (Debian 13). Needs root, debootstrap and about 3 GB.
set -euo pipefail
cd "$(dirname "$0")/.."

root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
debootstrap --variant=minbase "${1:-trixie}" "$root" "${@:2}"
cp /etc/apt/apt.conf.d/*prox* "$root/etc/apt/apt.conf.d" 2>/dev/null || true
mkdir "$root/stabmap"
git archive HEAD | tar -x -C "$root/stabmap"
# The mounts are private to this one command, and end with it.
# shellcheck disable=SC2016
unshare --mount bash -ec '
    for folder in proc sys dev; do mount --rbind "/$folder" "$1/$folder"; done
    chroot "$1" env -u TMPDIR PATH=/usr/sbin:/usr/bin bash -ec "cd /stabmap; head -1 /etc/os-release; ./run; ./run test"
' bash "$root"
