"""RK4 compiled by Numba, one trajectory at a time. Arguments: MODEL SECONDS VALUES STEP STEPS"""

import sys

import numpy as np
from job import measure, numbers
from models import MODELS, age_in_loops
from numba import carray, float64, njit
from numba.core.cgutils import alloca_once
from numba.core.types import CPointer
from numba.extending import intrinsic

name, seconds, values, step, steps = sys.argv[1:]
model, values, step = MODELS[name], numbers(values), float(step)
seasons = model.seasons(step, int(steps))

# Numba freezes globals, so the loops over states have a known length.
STATES, INITIAL, OBSERVED = len(model.initial), model.initial, model.observed
FAST = {"fastmath": True, "error_model": "numpy"}
rates = njit(age_in_loops if name == "age" else model.rates, **FAST)


@intrinsic
def on_stack(_):
    """Room for one state. Unlike that of np.empty, it can be kept in registers."""

    def allocate(context, builder, signature, arguments):
        return alloca_once(builder, context.get_data_type(float64), size=STATES)

    return CPointer(float64)(), allocate


@njit("f8[::1](f8[::1], f8[::1], f8)", **FAST)
def solve(values, seasons, h):
    answers = np.empty(len(values))
    y, k = carray(on_stack(), STATES), carray(on_stack(), STATES)
    stage, total = carray(on_stack(), STATES), carray(on_stack(), STATES)
    for row, swept in enumerate(values):
        for i in range(STATES):
            y[i] = INITIAL[i]
        for half in range(0, len(seasons) - 1, 2):
            rates(y, k, swept, seasons[half])
            for i in range(STATES):
                total[i], stage[i] = y[i] + h / 6 * k[i], y[i] + h / 2 * k[i]
            rates(stage, k, swept, seasons[half + 1])
            for i in range(STATES):
                total[i], stage[i] = total[i] + h / 3 * k[i], y[i] + h / 2 * k[i]
            rates(stage, k, swept, seasons[half + 1])
            for i in range(STATES):
                total[i], stage[i] = total[i] + h / 3 * k[i], y[i] + h * k[i]
            rates(stage, k, swept, seasons[half + 2])
            for i in range(STATES):
                y[i] = total[i] + h / 6 * k[i]
        answers[row] = y[OBSERVED]
    return answers


measure(lambda: solve(values, seasons, step), len(values), seconds)
