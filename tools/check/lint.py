"""Runs the formatter, the linters and the type checkers on the files named, or on the whole project."""
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from includes import includes_are_in_order

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DATABASE = BUILD / "lint"


def project_files() -> list[Path]:
    names = subprocess.check_output(["git", "ls-files", "--cached", "--others", "--exclude-standard"], cwd=ROOT,
                                    text=True)
    return [Path(name) for name in names.splitlines() if (ROOT / name).is_file()]


def is_shell_script(path: Path) -> bool:
    with open(ROOT / path, "rb") as file:
        first_line = file.readline(80)
    return first_line.startswith(b"#!") and first_line.split()[-1].endswith(b"sh")


def write_database() -> None:
    """Keeps one command for each file. For a kernel that is the portable set's, whose headers are the shortest."""
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    commands.sort(key=lambda entry: "-DSIMD_SET=portable" in entry["command"])
    DATABASE.mkdir(exist_ok=True)
    (DATABASE / "compile_commands.json").write_text(json.dumps(list({e["file"]: e for e in commands}.values())))


def commands_for(files: list[Path]) -> list[list[str]]:
    def named(*suffixes: str) -> list[str]:
        return [str(file) for file in files if file.suffix in suffixes]

    tools = [
        (["clang-format", "--dry-run", "--Werror"], named(".c", ".h", ".cpp")),
        (["flake8"], named(".py")),
        (["shellcheck", "--external-sources"], [str(file) for file in files if is_shell_script(file)]),
    ]
    # mypy takes a script's folder for its search path, so each folder is checked apart.
    typed = [Path(name) for name in named(".py") if not name.startswith("tests/")]
    for folder in sorted({file.parent for file in typed}):
        cache = f"--cache-dir={BUILD / 'mypy' / folder}"
        tools.append((["mypy", "--no-error-summary", cache], [str(file) for file in typed if file.parent == folder]))
    tools += [(["clang-tidy", "--quiet", "-p", str(DATABASE)], [name]) for name in named(".cpp") + named(".c")]
    return [tool + names for tool, names in tools if names]


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    return result.returncode == 0


def main(names: list[str]) -> int:
    for name in names:
        if not Path(name).is_file() or ROOT not in Path(name).resolve().parents:
            sys.exit(f"lint: {name} is not a file of the project")
    write_database()
    files = [Path(name).resolve().relative_to(ROOT) for name in names] or project_files()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, commands_for(files)))
    results.append(includes_are_in_order(ROOT, files))
    print(f"lint: {len(files)} files, {'clean' if all(results) else 'with findings'}")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
