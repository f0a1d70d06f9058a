# shellcheck shell=bash
# The steps of scripts/test, scripts/lint and .ci/run. Each needs the set-up that its comment names.

# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# shellcheck disable=SC2034 # for the scripts that source this
test_packages=(libcmocka-dev libopenmpi-dev openmpi-bin)
# shellcheck disable=SC2034
lint_packages=(libcmocka-dev git clang-tidy libomp-dev shellcheck)

# Also for when the Python tools are installed in the background.
PATH=$PWD/.venv/bin:$PATH

# Tests share the cores, so a waiting thread should sleep rather than spin.
export OMP_WAIT_POLICY=${OMP_WAIT_POLICY:-passive}

files() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

# All that only the end-to-end tests need, which can therefore be installed during the build.
need_test_tools() {
    need_python_tools
    need_packages chromium locales pkg-config dpkg-dev file groff-base
}

# c_tests FOLDER, once it is built.
c_tests() {
    step "C tests in $1/"
    ctest --test-dir "$1" --parallel "$(nproc)" --output-on-failure --no-tests=error
}

# Needs build/ built, and the test tools. A file's tests stay together, to share their fixtures.
end_to_end_tests() {
    step "End-to-end tests"
    pytest -q --numprocesses "$(nproc)" --dist loadfile "$@"
}

build_sanitized() {
    configure build-sanitize -DPULSELOOP_SANITIZE=address,undefined -DPULSELOOP_WERROR=ON \
        -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1
    build build-sanitize c_tests
}

# Needs the program built in build/.
check_layout() {
    step "Layout"
    python3 scripts/check-layout.py build
}

# Needs the Python tools.
lint_text() {
    step "clang-format"
    files '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror

    step "ruff"
    ruff check
    ruff format --check

    step "shellcheck"
    git grep -lzE '^(#!/usr/bin/env |#!/bin/|# shellcheck shell=)bash' -- ':!*.md' |
        xargs -0 shellcheck -x

    step "mypy"
    files '*.py' ':!tests' | xargs -0 mypy
}

# Needs build/ configured.
lint_c() {
    step "clang-tidy"
    files '*.c' | xargs -0 -n 4 -P "$(nproc)" clang-tidy -p build --quiet 2>&1 |
        sed '/^[0-9]* warnings\? generated\.$/d'
}
