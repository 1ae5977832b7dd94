"""switchq as others get it: installed, as .debs, and through FetchContent. Run by ./dev package."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["SWITCHQ_BUILD_DIR"])


def run(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def deb(name):
    return max(BUILD.glob(f"{name}_*.deb"), key=os.path.getmtime)


def depends(name):
    return set(re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", deb(name), "Depends")))


@pytest.fixture(scope="module", params=["cmake --install", "deb"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    if request.param == "deb":
        for name in {path.name.split("_")[0] for path in BUILD.glob("*.deb")}:
            run("dpkg-deb", "--extract", deb(name), folder)
        return folder / "usr"
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved elsewhere")


def check_example(build, *options):
    run("cmake", "-S", ROOT / "tools/package/example", "-B", build, "-G", "Ninja", *options)
    run("cmake", "--build", build, "--parallel", str(os.cpu_count()))
    output = run(build / "two_classes")
    # The mean sojourns under preemptive resume: 1 / 0.8, and 1 / 0.8 + 0.425 / (0.8 * 0.5).
    assert re.findall(r"exact (\S+)", output) == ["1.25", "2.3125"]
    assert output.endswith("\nagree\n")


def test_the_command_does_its_main_job_away_from_the_checkout(prefix, tmp_path):
    example = prefix / "share/switchq/examples/edge-router.yaml"
    output = run(prefix / "bin/switchq", "validate", example, "--format=json", "--report=r.html", cwd=tmp_path)
    assert json.loads(output)["verdict"] == "agree"
    assert "<svg" in (tmp_path / "r.html").read_text()


def test_the_examples_come_with_their_data_and_schema(prefix, tmp_path):
    assert "classes" in json.loads((prefix / "share/switchq/scenario.schema.json").read_text())["properties"]
    for example in (ROOT / "scenarios/examples").glob("*.yaml"):
        run(prefix / "bin/switchq", "check", prefix / "share/switchq/examples" / example.name, cwd=tmp_path)


@pytest.mark.skipif(not (BUILD / "switchq_mpi.so").exists(), reason="built without MPI")
def test_the_command_finds_its_mpi_plugin(prefix, monkeypatch):
    monkeypatch.setenv("SWITCHQ", str(prefix / "bin/switchq"))
    monkeypatch.syspath_prepend(ROOT / "cli/tests/study")
    from test_ranks import two_ranks

    assert two_ranks([prefix / "bin/switchq", "--version"]).stdout.count("switchq") == 1


def test_a_program_builds_against_the_library(prefix, tmp_path):
    # Users need none of the header-only libraries.
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Boost", "Eigen3", "nlohmann_json")]
    check_example(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", *hidden)


def test_a_program_may_use_eigen_with_other_flags(prefix, tmp_path):
    symbols = "".join(run("nm", "--demangle", library) for library in prefix.rglob("libswitchq_*.a"))
    assert "switchq::simulate" in symbols and "Eigen::" not in symbols
    # With these alignments Eigen allocates as it does under -mavx2, and the program runs on any processor.
    flags = ["-std=c++20", "-O1", "-DEIGEN_MAX_ALIGN_BYTES=32", "-I/usr/include/eigen3", f"-I{prefix}/include"]
    libraries = [next(prefix.rglob(f"libswitchq_{name}.a")) for name in ("analytic", "sim", "scenarios")]
    source = ROOT / "tools/package/with_eigen.cpp"
    run("c++", *flags, source, *libraries, "-lfmt", "-ltbb", "-lyaml-cpp", "-o", tmp_path / "with_eigen")
    determinant, simulated, solved = map(float, run(tmp_path / "with_eigen").split())
    assert (determinant, solved) == (8, pytest.approx(0.7))
    assert simulated == pytest.approx(0.7, abs=0.01)


def test_each_deb_depends_on_what_it_needs_and_no_more():
    assert {"libfmt-dev", "libtbb-dev", "libyaml-cpp-dev"} <= depends("libswitchq-dev")
    assert not [name for name in depends("switchq") if name.endswith("-dev") or "mpi" in name]
    for library in re.findall(r"NEEDED +(lib\S+)", run("objdump", "-p", BUILD / "switchq")):
        owners = {line.split(":")[0] for line in run("dpkg", "--search", f"*/{library}").splitlines()}
        assert owners & depends("switchq") or library.startswith("libgcc"), library


def test_cmake_names_every_missing_library(tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "yaml-cpp", "MPI")]
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path, "-G", "Ninja", *hidden], capture_output=True, text=True)
    assert done.returncode != 0
    assert re.findall(r"Debian: (\S+)\)", done.stderr) == ["libtbb-dev", "libyaml-cpp-dev"]


def test_a_program_builds_through_fetchcontent_with_fast_math_and_without_mpi_or_unity(tmp_path):
    repository = tmp_path / "repository"
    run(ROOT / "tools/package/snapshot", repository)

    build = tmp_path / "build"
    check_example(build, f"-DSWITCHQ_URL={repository.as_uri()}", "-DCMAKE_CXX_FLAGS=-O0 -ffast-math",
                  "-DSWITCHQ_UNITY=OFF", "-DSWITCHQ_COMMAND=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")
    # The parent's flags change no digit.
    example = ROOT / "scenarios/examples/edge-router.yaml"
    ours, theirs = (run(folder / "switchq", "simulate", example, "--arrivals=1e5", "--format=csv")
                    for folder in (BUILD, build / "_deps/switchq-build"))
    assert theirs == ours
    assert not list(build.rglob("switchq_mpi.so"))
