"""Runs the benchmarks of speed that are named, or all of them."""

import os
import platform
import sys

from benchmarks import booklet, commands, documents, large_class, lms, marking_speed, ready_term, term
from benchmarks.night import playing

BENCHMARKS = {
    "night": playing.main,
    "large_class": large_class.main,
    "term": term.main,
    "ready_term": ready_term.main,
    "booklet": booklet.main,
    "lms": lms.main,
    "documents": documents.main,
    "commands": commands.main,
    "marking_speed": marking_speed.main,
}


def main(names: list[str]) -> None:
    if set(names) - set(BENCHMARKS):
        sys.exit(f"The benchmarks are: {', '.join(BENCHMARKS)}")
    print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in names or BENCHMARKS:
        print(f"\n{name} (load average {os.getloadavg()[0]:.1f})", flush=True)
        BENCHMARKS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
