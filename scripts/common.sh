# shellcheck shell=bash
# Set-up shared by the scripts. Sourcing it moves to the top of the repository.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

step() {
    printf '\n== %s\n' "$*" >&2
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "Run this as root, then try again: $*" >&2
        return 1
    fi
}

# Runs a command and shows its output only if it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1); then
        printf '%s\n' "$output" >&2
        return 1
    fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=120 "$@"
}

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu. Make sure that you have the equivalents of: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) != *[ih]i\ * ]]; then
            missing+=("$package")
        fi
    done
    if [ ${#missing[@]} -gt 0 ]; then
        step "Installing ${missing[*]}"
        quietly apt_get update || echo "Going on with the package lists at hand." >&2
        quietly apt_get install --no-install-recommends "${missing[@]}"
    fi
}

# What building and plotting need, and any further packages named.
need_build_tools() {
    local packages=(gcc libc6-dev cmake ninja-build libsundials-dev libcsv-dev
        libnlopt-dev libcminpack-dev)
    # Any of Debian's gnuplot packages will do, and they conflict with each other.
    command -v gnuplot >/dev/null || packages+=(gnuplot-nox)
    need_packages "${packages[@]}" "$@"
}

need_python() {
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
}

# Puts the "dev" group of pyproject.toml in .venv. Python compiles the few modules in use sooner
# than pip compiles them all.
need_python_tools() {
    if ! cmp -s pyproject.toml .venv/installed.toml; then
        need_python
        step "Installing the Python tools in .venv"
        [ -x .venv/bin/pip ] || python3 -m venv .venv
        quietly .venv/bin/python -m pip install --no-compile 'pip>=25.1'
        quietly .venv/bin/python -m pip install --no-compile --group dev
        cp pyproject.toml .venv/installed.toml
    fi
    PATH=$PWD/.venv/bin:$PATH
}

declare -A started=()

# start [--when-idle] FUNCTION: runs it in the background, and keeps its output for `finish`.
start() {
    local idle=false
    [ "$1" != --when-idle ] || { idle=true && shift; }
    if [ -z "${logs:-}" ]; then
        logs=$(mktemp -d)
        trap stop_started EXIT
    fi
    # In a process group of its own, so that all of it can be stopped.
    set -m
    (
        ! $idle || renice 19 "$BASHPID" >/dev/null || true
        "$1"
    ) </dev/null >"$logs/$1" 2>&1 &
    set +m
    started[$1]=$!
}

# finish FUNCTION: waits for it, shows its output, and fails if it did.
finish() {
    local status=0
    wait "${started[$1]}" || status=$?
    unset "started[$1]"
    cat "$logs/$1"
    return $status
}

stop_started() {
    local group
    for group in "${started[@]}"; do
        kill -- "-$group" 2>/dev/null || true
    done
    rm -rf "$logs"
}

# configure FOLDER [CMAKE OPTION]...
configure() {
    CMAKE_GENERATOR=Ninja quietly cmake -S . -B "$@"
}

# build FOLDER [TARGET]...
build() {
    local folder=$1
    shift
    step "Building in $folder/"
    quietly cmake --build "$folder" --parallel "$(nproc)" ${1:+--target} "$@"
}
