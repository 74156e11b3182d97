"""Prints "N passed, N failed" for a run of "meson test", counting the cases inside each test program."""
import json
import re
import sys
from pathlib import Path


def count_cases(output: str, result: str) -> tuple[int, int, int]:
    """Returns how many passed, failed and were skipped."""
    if result == "SKIP":
        return 0, 0, 1
    started, passed = (len(re.findall(rf"^\[ *{word} *\] ", output, re.MULTILINE)) for word in ("RUN", "OK"))
    skipped = sum(int(count) for count in re.findall(r"^\[ *SKIPPED *\] (\d+) test", output, re.MULTILINE))
    failed = started - passed - skipped
    for totals in re.finditer(r"^(\d+) passed, (\d+) failed$", output, re.MULTILINE):
        passed, failed = passed + int(totals[1]), failed + int(totals[2])
    # A program may print no counts, or fail after its last case, as it does for a leak.
    return (max(passed, 1), 0, skipped) if result == "OK" else (passed, max(failed, 1), skipped)


def main(log: Path) -> None:
    if not log.exists():
        print("0 passed, 1 failed")
        return
    tests = [json.loads(line) for line in log.read_text().splitlines()]
    counts = [count_cases(test.get("stdout", "") + test.get("stderr", ""), test["result"]) for test in tests]
    passed, failed, skipped = (sum(count[column] for count in counts) for column in range(3))
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
