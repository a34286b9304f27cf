# shellcheck shell=bash
# What the scripts share. Source it; it moves to the root of the checkout.

set -euo pipefail
CDPATH='' cd -- "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck disable=SC2034 # The scripts that source this file use it.
DRIVERS=$PWD/target/drivers

# rustup's installer changes PATH only for shells started later.
command -v cargo > /dev/null || PATH=$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin

step() {
    printf '== %s\n' "$*" >&2
}

die() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

has() {
    command -v "$1" > /dev/null
}

need_rust() {
    has cargo || die "cargo is not on PATH; install Rust from https://rustup.rs"
}

has_apt() {
    has apt-get && has dpkg-query
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        die "there is no sudo; run this as root, then try again: $*"
    fi
}

# Fetches the package lists, once a run.
update_packages() {
    [[ -z ${packages_updated:-} ]] || return 0
    packages_updated=yes
    # One dead third-party source fails the update but rarely matters; what follows will tell.
    as_root apt-get update -qq || step "apt-get update failed; going on with the lists at hand"
}

is_installed() {
    # There is a line for each architecture.
    grep -qx installed <<< "$(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2> /dev/null)"
}

# Installs those of the given Debian packages that are missing.
install_packages() {
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    step "installing ${missing[*]}"
    update_packages
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        -o DPkg::Lock::Timeout=120 "${missing[@]}" >&2
}
