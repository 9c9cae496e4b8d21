"""Each way of building a solver against fluidtab, outside the checkout and as a user would.

The examples' answers are compared with CoolProp's.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import fluidtab

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def run(*command, cwd=None, **environment):
    result = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def cmake_build(source, folder, *options):
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", *options)
    run("cmake", "--build", folder)
    return folder


def pkg_config(prefix, *arguments):
    folder = next(prefix.rglob("fluidtab.pc")).parent
    return run("pkg-config", *arguments, PKG_CONFIG_PATH=folder).split()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved since."""
    build = Path(fluidtab.__file__).absolute().parents[2]  # <build>/python/fluidtab/__init__.py
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def check_compressor(co2_file):
    """Runs a build of the compressor example, in any language."""
    from CoolProp.CoolProp import PropsSI

    inlet_h, inlet_s = (PropsSI(name, "P", 30e5, "T", 280, "CO2") for name in "HS")
    outlet_h = inlet_h + (PropsSI("H", "P", 100e5, "S", inlet_s, "CO2") - inlet_h) / 0.8
    enthalpies = [outlet_h, 450e3, 350e3, 250e3]
    temperatures = [PropsSI("T", "P", 100e5, "H", h, "CO2") for h in enthalpies]
    slopes = [PropsSI("d(D)/d(H)|P", "P", 100e5, "H", h, "CO2") for h in enthalpies[1:]]

    def check(program):
        printed = run(program, co2_file)
        assert numbers(r"T = (\S+)", printed) == pytest.approx(temperatures, rel=2e-6)
        assert numbers(r"\|p = +(\S+)", printed) == pytest.approx(slopes, rel=1e-3)

        failed = subprocess.run([program, "absent.ftab"], capture_output=True, text=True)
        assert failed.returncode == 1
        assert "cannot open 'absent.ftab'" in failed.stderr

    return check


def numbers(pattern, text):
    return [float(number) for number in re.findall(pattern, text)]


@pytest.mark.parametrize("language", ["cpp", "c", "fortran"])
def test_find_package(language, prefix, check_compressor, tmp_path):
    folder = cmake_build(EXAMPLES / language, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    check_compressor(folder / "compressor")


@pytest.mark.parametrize(
    ("compiler", "source"),
    [(["c++", "-std=c++20"], "cpp/compressor.cpp"), (["cc", "-std=c99"], "c/compressor.c")],
)
def test_pkg_config(compiler, source, prefix, check_compressor, tmp_path):
    flags = pkg_config(prefix, "--cflags", "--libs", "fluidtab")
    run(*compiler, *WARNINGS, EXAMPLES / source, *flags, cwd=tmp_path)
    check_compressor(tmp_path / "a.out")


def test_the_core_needs_no_library(prefix, co2_file, tmp_path):
    from CoolProp.CoolProp import PropsSI

    folder = cmake_build(
        Path(__file__).with_name("core"), tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}"
    )
    image = subprocess.check_output([folder / "write_image", co2_file])
    for given in [("T", 400), ("T", 260), ("Q", 0.3)]:
        rho, u, T = (PropsSI(name, "P", 50e5, *given, "CO2") for name in "DUT")
        printed = subprocess.check_output([folder / "on_host", repr(rho), repr(u)], input=image)
        assert list(map(float, printed.split())) == pytest.approx([50e5, T], rel=2e-6)


@pytest.mark.skipif(shutil.which("nvcc") is None, reason="there is no nvcc")
def test_the_core_compiles_as_device_code(prefix, tmp_path):
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_CUDA_FLAGS=-Werror all-warnings"]
    folder = cmake_build(
        EXAMPLES / "cuda", tmp_path, *options, "-DCMAKE_NO_SYSTEM_FROM_IMPORTED=ON"
    )
    # Each kernel that nvcc compiled for a device has such a section in the embedded binary.
    assert re.search(rb"\.nv\.info\.\w*update_cells", (folder / "flow").read_bytes())


def test_the_fortran_module(prefix, co2_file, tmp_path):
    module = pkg_config(prefix, "--variable=fortran_source", "fluidtab")
    sources = [*module, Path(__file__).with_name("module_test.f90")]
    checks = ["-std=f2008", "-fcheck=all", "-Wno-compare-reals"]
    run(
        "gfortran",
        *WARNINGS,
        *checks,
        *sources,
        *pkg_config(prefix, "--libs", "fluidtab"),
        cwd=tmp_path,
    )
    assert "all checks hold" in run(tmp_path / "a.out", co2_file)


def test_fortran_has_the_numbers_of_the_c_header(prefix, tmp_path):
    constants = re.findall(r"(FLUIDTAB_\w+) = (-?\d+)", (ROOT / "fortran/fluidtab.f90").read_text())
    header = (ROOT / "include/fluidtab/fluidtab.h").read_text()
    in_header = set(re.findall(r"FLUIDTAB_\w+", header))
    assert in_header - set(dict(constants)) == {
        "FLUIDTAB_FLUIDTAB_H",
        "FLUIDTAB_DERIVATIVE",
        "FLUIDTAB_SECOND_DERIVATIVE",
    }

    claims = "".join(f'_Static_assert({name} == {number}, "");\n' for name, number in constants)
    (tmp_path / "claims.c").write_text(f"#include <fluidtab/fluidtab.h>\n{claims}")
    run("cc", "-fsyntax-only", tmp_path / "claims.c", f"-I{prefix}/include")


def test_the_fit_library_and_the_command(prefix, tmp_path):
    source = Path(__file__).with_name("builder")
    folder = cmake_build(source, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    compiled = next(folder.rglob("builder.cpp.o"))
    run("c++", compiled, *pkg_config(prefix, "--libs", "fluidtab-fit"), cwd=tmp_path)
    for program in ("builder", "a.out"):
        table = tmp_path / f"{program}.ftab"
        run(tmp_path / program, table)
        printed = run(prefix / "bin/fluidtab", "eval", table, "p=1bar", "T=300K", "--get", "rho")
        density = 1e5 * 0.028965 / (8.314462618 * 300)
        assert numbers(r"\d\.\d+", printed) == pytest.approx([density], rel=1e-4)


def test_reading_tables_needs_no_package_and_no_download(check_compressor, tmp_path):
    source = shutil.copytree(EXAMPLES / "cpp", tmp_path / "solver")
    script = (source / "CMakeLists.txt").read_text()
    refusals = "".join(
        f'macro({command})\nmessage(FATAL_ERROR "fluidtab called {command}")\nendmacro()\n'
        for command in ("find_package", "find_library", "find_path")
    )
    embedded = f'{refusals}add_subdirectory("{ROOT}" fluidtab)'
    (source / "CMakeLists.txt").write_text(re.sub(r"find_package\(.*\)", embedded, script))

    unity = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]
    folder = cmake_build(source, tmp_path / "build", *unity)
    assert not (folder / "_deps").exists()
    assert [library.name for library in folder.rglob("*.a")] == ["libfluidtab.a"]
    check_compressor(folder / "compressor")


def test_mpi_ranks_share_one_table(prefix, co2_file, tmp_path):
    program = (
        cmake_build(EXAMPLES / "mpi", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}") / "shared_table"
    )
    on_this_machine = [
        "--oversubscribe",
        "--mca",
        "btl",
        "self,vader",
        "--mca",
        "oob_tcp_if_include",
        "lo",
    ]

    def report(table, ranks):
        return run("mpirun", "--allow-run-as-root", *on_this_machine, "-n", ranks, program, table)

    large = shutil.copy(co2_file, tmp_path / "large.ftab")
    size = large.stat().st_size / 1024
    together = report(large, 4)
    assert numbers(r"share of the mapping (\d+)", together) == pytest.approx(
        [size / 4] * 4, rel=0.1
    )

    small = ROOT / "tests/data/format_1.ftab"
    growth = (
        max(numbers(r"private (\d+)", together)) - numbers(r"private (\d+)", report(small, 1))[0]
    )
    assert growth < 0.1 * (size - small.stat().st_size / 1024)
