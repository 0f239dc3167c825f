"""SciPy on the scenario in SolverBench.java, whose daily rows come as a line of JSON on standard input."""

import json
import sys
from functools import partial

import numpy as np
from peer import Array, error, quickest, serve
from scipy.integrate import odeint, solve_ivp

BETA, GAMMA, ALPHA1, ALPHA2, SIGMA1, SIGMA2, THETA, DELTA = 3e-7, 0.13, 0.005, 0.04, 0.356, 0.88, 0.005, 0.01
START = [1e6 - 10, 0, 0, 10, 0, 0, 0, 0]
DAYS = np.arange(366.0)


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


def by_solve_ivp(method: str, tolerance: float) -> Array:
    return solve_ivp(slopes, (0, 365), START, method, DAYS[1:], rtol=tolerance, atol=tolerance).y


def by_odeint(tolerance: float) -> Array:
    return odeint(slopes, START, DAYS, rtol=tolerance, atol=tolerance, tfirst=True)[1:].T


ours = np.array(json.loads(sys.stdin.readline()))
exact = by_solve_ivp("DOP853", 3e-14)
methods = {f"`solve_ivp` with {method}": partial(by_solve_ivp, method) for method in ("RK45", "DOP853", "LSODA")}
serve(error(ours, exact), {"solve_ivp": quickest(methods, exact), "odeint": quickest({"`odeint`": by_odeint}, exact)})
