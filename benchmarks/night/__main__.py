"""One night: python -m benchmarks.night STUDENTS [--redis-and-postgres]"""

import argparse

from benchmarks.night.playing import measure

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("students", type=int)
parser.add_argument("--redis-and-postgres", action="store_true")
asked = parser.parse_args()
measure(asked.students, embedded=not asked.redis_and_postgres)
