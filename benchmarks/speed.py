"""Runs the benchmarks of speed that are named, or all of them."""

import os
import platform
import sys

from benchmarks import commands, documents, large_class, marking_speed, submitting

BENCHMARKS = {
    module.__name__.rpartition(".")[2]: module.main
    for module in (commands, marking_speed, documents, submitting, large_class)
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
