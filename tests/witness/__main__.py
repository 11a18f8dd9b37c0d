"""The long form: python -m tests.witness [CONTACTS [FIRST_SEED]]"""

import os
import shutil
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.witness.contest import run_contest
from tests.witness.scene import CONTESTS

_CONTACTS_A_CONTEST = 250


def run(seed):
    name, folder = list(CONTESTS)[seed % len(CONTESTS)], Path(tempfile.mkdtemp(prefix="fieldlog-witness-"))
    try:
        counts = run_contest(name, seed, _CONTACTS_A_CONTEST, folder)
    except AssertionError as error:
        print(*traceback.format_exception_only(error), sep="", flush=True)
        return Counter({"CONTESTS THAT FAILED": 1})
    shutil.rmtree(folder)
    print(f"{name}, seed {seed}: kept", file=sys.stderr, flush=True)
    return counts


def main(contacts=100_000, first_seed=1000):
    seeds = range(first_seed, first_seed - (-contacts // _CONTACTS_A_CONTEST))
    with ThreadPoolExecutor((os.cpu_count() or 1) + 1) as pool:  # each waits on a process of its own
        totals = sum(pool.map(run, seeds), Counter())
    for what, number in totals.most_common():
        print(f"{number:9,}  {what}")
    sys.exit("CONTESTS THAT FAILED" in totals)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
