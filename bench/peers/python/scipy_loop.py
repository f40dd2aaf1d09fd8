"""SciPy's solvers in a loop. Arguments: odeint|solve_ivp MODEL SECONDS VALUES TIMES RTOLS ATOLS"""

import sys

import numpy as np
from job import measure, numbers
from models import MODELS
from scipy.integrate import odeint, solve_ivp

method, name, seconds, *lists = sys.argv[1:]
values, times, rtols, atols = (numbers(text).tolist() for text in lists)
rates, initial, observed, forcing = MODELS[name]


def on_arrays(t, y, swept):
    dy = np.empty_like(y)
    rates(y, dy, swept, forcing(t))
    return dy


def on_floats(t, y, swept):
    """Python's own floats are several times as fast as NumPy's scalars."""
    y = y.tolist()
    dy = y.copy()
    rates(y, dy, swept, forcing(t))
    return dy


system = on_arrays if name == "age" else on_floats


def by_odeint(swept, **tolerances):
    return odeint(system, initial, [0, *times], (swept,), tfirst=True, mxstep=100000, **tolerances)[1:, observed]


def by_solve_ivp(swept, **tolerances):
    result = solve_ivp(system, (0, times[-1]), initial, "DOP853", times, args=(swept,), **tolerances)
    return result.y[observed] if result.success else np.full(len(times), np.nan)


solve = {"odeint": by_odeint, "solve_ivp": by_solve_ivp}[method]
for rtol, atol in zip(rtols, atols):
    measure(lambda: [solve(swept, rtol=rtol, atol=atol) for swept in values], len(values), seconds)
