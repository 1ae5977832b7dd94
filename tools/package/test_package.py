"""switchq as others get it: installed, as a .deb, and through FetchContent. Run by ./dev package."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["SWITCHQ_BUILD_DIR"])


def run(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def deb():
    return max(BUILD.glob("switchq_*.deb"), key=os.path.getmtime)


@pytest.fixture(scope="module", params=["cmake --install", "deb"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    if request.param == "deb":
        run("dpkg-deb", "--extract", deb(), folder)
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


def test_the_deb_depends_on_all_that_it_needs():
    depends = set(re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", deb(), "Depends")))
    assert {"libfmt-dev", "libtbb-dev", "libyaml-cpp-dev"} <= depends
    for library in re.findall(r"NEEDED +(lib\S+)", run("objdump", "-p", BUILD / "switchq")):
        owners = {line.split(":")[0] for line in run("dpkg", "--search", f"*/{library}").splitlines()}
        assert owners & depends or library.startswith("libgcc"), library


def test_cmake_names_every_missing_library(tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "yaml-cpp", "MPI")]
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path, "-G", "Ninja", *hidden], capture_output=True, text=True)
    assert done.returncode != 0
    assert re.findall(r"Debian: (\S+)\)", done.stderr) == ["libtbb-dev", "libyaml-cpp-dev"]


def test_a_program_builds_through_fetchcontent_and_without_mpi(tmp_path):
    # A repository of the files as they are now, committed or not.
    repository = tmp_path / "repository"
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--message=Snapshot")

    build = tmp_path / "build"
    check_example(build, f"-DSWITCHQ_URL={repository.as_uri()}", "-DCMAKE_CXX_FLAGS=-O0",
                  "-DSWITCHQ_COMMAND=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")
    assert run(build / "_deps/switchq-build/switchq", "--version").startswith("switchq ")
    assert not list(build.rglob("switchq_mpi.so"))
