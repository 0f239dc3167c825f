"""Times SciPy on the scenario in SolverBench.java, whose daily rows come as JSON on standard input.

Prints our error, then for each of two accuracies (ours, and the promised 1e-6) SciPy's quickest way to reach it.
"""

import json
import statistics
import sys
import timeit

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]
BETA, GAMMA, ALPHA1, ALPHA2, SIGMA1, SIGMA2, THETA, DELTA = 3e-7, 0.13, 0.005, 0.04, 0.356, 0.88, 0.005, 0.01
DAYS = np.arange(1, 366)


def slopes(_: float, y: Array) -> tuple[float, ...]:
    # Plain floats are several times quicker here than NumPy's scalars.
    s, v1, v2, i0, i1, i2, r, _ = y.tolist()
    force = BETA * (i0 + i1 + i2)
    c0, c1, c2 = force * s, force * (1 - SIGMA1) * v1, force * (1 - SIGMA2) * v2
    return (
        -c0 - ALPHA1 * s + THETA * (r + v1 + v2),
        ALPHA1 * s - (ALPHA2 + THETA) * v1 - c1,
        ALPHA2 * v1 - THETA * v2 - c2,
        c0 - GAMMA * i0,
        c1 - GAMMA * i1,
        c2 - GAMMA * i2,
        GAMMA * ((1 - DELTA) * i0 + i1 + i2) - THETA * r,
        GAMMA * DELTA * i0,
    )


def solve(method: str, tolerance: float) -> Array:
    return solve_ivp(slopes, (0, 365), [1e6 - 10, 0, 0, 10, 0, 0, 0, 0], method, DAYS, rtol=tolerance, atol=tolerance).y


EXACT = solve("DOP853", 3e-14)


def error(solution: Array) -> float:
    return float(np.max(np.abs(solution - EXACT) / np.maximum(1, np.abs(EXACT))))


def quickest(accuracy: float) -> dict[str, object]:
    ways = []
    for method in ("RK45", "DOP853", "LSODA"):
        tolerance = next((t for t in np.logspace(-5, -13, 17) if error(solve(method, t)) <= accuracy), None)
        if tolerance is not None:
            seconds = [total / 10 for total in timeit.repeat(lambda: solve(method, tolerance), number=10, repeat=7)]
            ways.append((statistics.median(seconds), method, seconds))
    _, method, seconds = min(ways)
    return {"accuracy": accuracy, "method": method, "seconds": seconds}


ours = error(np.array(json.load(sys.stdin)))
print(json.dumps([quickest(ours), quickest(1e-6)]))
