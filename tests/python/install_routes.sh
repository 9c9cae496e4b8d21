#!/usr/bin/env bash
# Installs the package in three ways: from the checkout, from a wheel and from a git URL (the last
# commit). Each installation then runs the main job outside the checkout.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work" "$checkout/build-pip"' EXIT
cd "$work"
unset PYTHONPATH
export FLUIDTAB_CACHE=$work/cache PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
if command -v ccache >/dev/null; then
    # With the build folder inside each source tree, all routes compile the same relative paths.
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_NOHASHDIR=1 CCACHE_BASEDIR=/
    export SKBUILD_BUILD_DIR=build-pip
fi

"${PYTHON:-python3}" -m venv venv
export PATH=$work/venv/bin:$PATH

main_job() {
    fluidtab build CO2 -p 20bar:60bar -T 260K:350K --tol 1e-4 -o co2.ftab >/dev/null
    fluidtab eval co2.ftab p=30bar h=500kJ/kg >/dev/null
    python - <<'PYTHON'
import pathlib, sys, fluidtab

package = pathlib.Path(fluidtab.__file__).parent
assert package.is_relative_to(sys.prefix), package
assert (package / "py.typed").exists() and (package / "_core" / "__init__.pyi").exists()
T = fluidtab.load("co2.ftab").eval("T", p=[3e6], Q=0)[0]
assert abs(T - 267.598) < 0.03, T  # Span and Wagner's boiling point at 30 bar
PYTHON
    cat >solver.cpp <<'CPP'
#include <cmath>
#include <fluidtab/table.hpp>
int main() {
    const auto co2 = fluidtab::Table::open("co2.ftab");
    const double T = co2.at(fluidtab::Pressure{3e6}, fluidtab::Quality{0}).T;
    return std::abs(T - 267.598) < 0.03 ? 0 : 1;
}
CPP
    # shellcheck disable=SC2046
    "${CXX:-c++}" -std=c++20 solver.cpp $(fluidtab config --cflags --libs) -o solver
    ./solver
}

other_uses() {
    cat >CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.21)
project(solver LANGUAGES CXX)
find_package(fluidtab REQUIRED)
add_executable(solver solver.cpp)
target_link_libraries(solver PRIVATE fluidtab::fluidtab)
CMAKE
    cmake -S . -B by_cmake -Dfluidtab_DIR="$(fluidtab config --cmake-dir)" >/dev/null
    cmake --build by_cmake >/dev/null
    by_cmake/solver
    test -f "$(fluidtab config --fortran-module)"
    test -f "$(fluidtab config --pkgconfig-dir)/fluidtab.pc"
    # Without its extra, plot must say what to install.
    if fluidtab plot co2.ftab 2>plot.log; then
        return 1
    fi
    grep -qF 'fluidtab[plot]' plot.log
}

try_route() {
    pip install "$2"
    main_job
    other_uses
    pip uninstall --yes fluidtab
    rm -r co2.ftab solver by_cmake
    echo "$1: ok"
}

try_route "the checkout" "$checkout"
pip wheel --no-deps --wheel-dir wheels "$checkout"
try_route "a wheel" wheels/fluidtab-*.whl
try_route "a git URL" "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)"
