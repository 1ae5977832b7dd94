"""Checks the given files, or all: C++ format, warnings and clang-tidy, Python, and shell scripts.

A C++ source that passed is not checked again until it, a header that it includes, its compile
command, the tools or their settings change.
"""

import argparse
import functools
import hashlib
import json
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Source:
    path: Path
    compiler: str
    flags: tuple[str, ...]


def passes(*command: str | Path) -> bool:
    """Runs a check, and shows its output only if it fails."""
    if shutil.which(command[0]) is None:
        sys.exit(f"lint: {command[0]} is missing")
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="", flush=True)
    return result.returncode == 0


def project_files() -> list[Path]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.check_output(command, cwd=ROOT, text=True).split("\0")
    return sorted({ROOT / name for name in names if (ROOT / name).is_file()})


def is_shell_script(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(rb"#!.*\b(ba)?sh\b", file.readline(80)) is not None


def is_test(path: Path) -> bool:
    return path.name.startswith("test_") or path.name == "conftest.py" or "tests" in path.parts[-3:]


def compiled_sources(build: Path) -> dict[Path, Source]:
    sources = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        compiler, *flags = shlex.split(entry["command"])
        path = Path(entry["file"]).resolve()
        source = Source(path, compiler, tuple(flags[: flags.index("-o")]))
        # CMake generates a source that includes all those of a unit.
        members = re.findall(r'#include "(.+)"', path.read_text()) if build in path.parents else [path]
        sources.update({Path(member).resolve(): source for member in members})
    return sources


def source_outside_build(path: Path, compiled: dict[Path, Source]) -> Source:
    """Fuzz targets and the package's example are built elsewhere, but checked all the same."""
    model = next(compiled[member] for member in compiled if ROOT / "scenarios/src" in member.parents)
    headers = [f"-I{folder}" for folder in sorted(ROOT.glob("*/include"))]
    return Source(path, model.compiler, (*model.flags, *headers, "-isystem/usr/include/eigen3"))


def sources_to_check(files: list[Path], build: Path) -> list[Source]:
    """The sources among `files`, and those that include one of its headers."""
    compiled = compiled_sources(build)
    paths = {path for path in files if path.suffix == ".cpp"}
    endings = [path.name + end for path in files if path.suffix == ".hpp" for end in '">']
    for path in compiled:
        if any(ending in path.read_text() for ending in endings):
            paths.add(path)
    sources = {compiled.get(path) or source_outside_build(path, compiled) for path in paths}
    return sorted(sources, key=lambda source: source.path)


@functools.cache
def content_hash(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest() if Path(path).is_file() else ""


def fingerprint(source: Source, included: list[str]) -> str:
    tools = [shutil.which(tool) or "" for tool in (source.compiler, "clang-tidy")]
    inputs = [__file__, str(ROOT / ".clang-tidy"), *tools, *included]
    return hashlib.sha256(repr((source, [content_hash(f) for f in inputs])).encode()).hexdigest()


def check_source(source: Source, records: Path) -> bool:
    record = records / hashlib.sha256(bytes(source.path)).hexdigest()
    rule = record.with_suffix(".d")

    def current() -> str:
        return fingerprint(source, shlex.split(rule.read_text().replace("\\\n", " "))[1:])

    if record.exists() and rule.exists() and record.read_text() == current():
        return True
    syntax_only = ("-fsyntax-only", "-Werror", "-Wzero-as-null-pointer-constant", "-MD", "-MF", rule)
    if not passes(source.compiler, *source.flags, *syntax_only, source.path):
        return False
    checked = current()
    # Warnings are the compiler's business: clang would read the same flags differently, or not at all.
    flags = [flag for flag in source.flags if not flag.startswith(("-W", "-fno-cx-limited-range", "-fsched"))]
    if not passes("clang-tidy", "--quiet", "--config-file=.clang-tidy", source.path, "--", *flags, "-w"):
        return False
    record.write_text(checked)
    return True


def check_python(files: list[Path], build: Path) -> list[bool]:
    if not files:
        return []
    # The files of the package are checked together, and each script alone.
    package = ROOT / "python/switchq"
    sources = {package if package in path.parents else path for path in files if path.suffix != ".ipynb"}
    cache = f"--cache-dir={build / 'lint' / 'mypy'}"
    typed = [passes("mypy", cache, source) for source in sorted(sources) if not is_test(source)]
    return [passes("ruff", "check", "--no-cache", *files), *typed]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="*")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    files = [path.resolve() for path in arguments.files] or project_files()
    for path in files:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    records = build / "lint"
    records.mkdir(exist_ok=True)

    cpp = [path for path in files if path.suffix in (".cpp", ".hpp")]
    results = [passes("clang-format", "--dry-run", "--Werror", path) for path in cpp]
    results += [passes("shellcheck", path) for path in files if is_shell_script(path)]
    results += check_python([path for path in files if path.suffix in (".py", ".pyi", ".ipynb")], build)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results += pool.map(lambda source: check_source(source, records), sources_to_check(cpp, build))
    print(f"lint: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
