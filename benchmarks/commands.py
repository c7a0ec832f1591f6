"""`twistmark read` and `solve` as whole processes."""

import subprocess
import sys
from functools import partial
from statistics import median

from benchmarks.figures import report, seconds

GIVENS = "scheme=6 a=1.9 b=1.8 c=1.7 M1=2.3 M2=1.9 M3=1.2 M4=0.5 theta_allow=0.015"


def process_seconds(*arguments: str) -> float:
    run = partial(subprocess.run, [sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return median(seconds(run) for _ in range(9))


def main() -> None:
    for command in (["read", "1.5 kN·m", "--unit", "N*m"], ["solve", "shaft-design", *GIVENS.split()]):
        took = process_seconds("-m", "twistmark", *command)
        report(f"twistmark {command[0]}", f"{took:.2f} s", took < 0.4)
