"""What the peers in Python share: finding the loosest tolerance that is accurate enough, and taking turns with Peer.java."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Solver = Callable[[float], Array]
Work = Callable[[], object]

PROMISED = 1e-6


def error(rows: Array, exact: Array) -> float:
    """The worst of any value on any day: relative, or absolute below one person."""
    return float(np.max(np.abs(rows - exact) / np.maximum(1, np.abs(exact))))


def seconds(work: Work, times: int) -> float:
    started = time.process_time()
    for _ in range(times):
        work()
    return (time.process_time() - started) / times


def quickest(solvers: dict[str, Solver], exact: Array) -> tuple[str, Work]:
    """Of the solvers, each at its loosest tolerance that keeps the promise, the one that takes least time."""

    def tuned(solve: Solver) -> Work:
        tolerance = next(t for t in np.logspace(-5, -13, 17) if error(solve(t), exact) <= PROMISED)
        return lambda: solve(tolerance)

    ways = [(name, tuned(solve)) for name, solve in solvers.items()]
    return min(ways, key=lambda way: min(seconds(way[1], 1) for _ in range(5)))


def serve(our_error: float, ways: dict[str, tuple[str, Work]]) -> None:
    """Says what each way is. Then for each line such as "rk45 10", it does that so many times and prints the seconds of one."""
    print(json.dumps({"error": our_error, "ways": {key: name for key, (name, _) in ways.items()}}), flush=True)
    for line in sys.stdin:
        key, times = line.split()
        print(seconds(ways[key][1], int(times)), flush=True)
