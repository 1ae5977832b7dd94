"""The wheel that these tests run on, and pip's own build from a git URL."""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import switchq

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **settings):
    return subprocess.check_output(command, text=True, **settings)


def test_the_wheel_needs_only_the_c_and_cpp_runtimes():
    package = Path(switchq.__file__).parent
    assert ROOT not in package.parents
    assert "manylinux" in metadata.distribution("switchq").read_text("WHEEL")
    for binary in (package / "bin/switchq", *package.glob("_core*.so")):
        found = re.findall(r"(lib[\w+]+)\S* => (\S+)", run("ldd", binary))
        outside = {name for name, path in found if "switchq.libs" not in path}
        assert outside <= {"libc", "libdl", "libgcc_s", "libm", "libpthread", "libstdc++"} and len(found) > len(outside)


def test_pip_installs_from_a_git_url(tmp_path):
    repository = tmp_path / "repository"
    run(ROOT / "tools/package/snapshot", repository)

    target = tmp_path / "installed"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, f"git+{repository.as_uri()}")
    script = """import switchq
rows = switchq.solve({"classes": [{"arrival_rate": 1, "service": "Exp(4)"}]}, metrics="traffic").rows
print(switchq.__file__, rows["value"][0])"""
    assert run(sys.executable, "-c", script, cwd=target).split() == [str(target / "switchq/__init__.py"), "0.25"]
