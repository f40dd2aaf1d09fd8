"""RK4 on a batch of rows at once, updating in place. Arguments: MODEL SECONDS VALUES STEP STEPS"""

import sys

import numpy as np
from job import measure, numbers
from models import MODELS

# Enough to spread the cost of each call, and few enough to stay in the cache.
NUMBERS_PER_BATCH = 16384

name, seconds, values, step, steps = sys.argv[1:]
model, values, h, steps = MODELS[name], numbers(values), float(step), int(steps)
swept = np.resize(values, NUMBERS_PER_BATCH // len(model.initial))
seasons = model.seasons(h, steps).tolist()


def solve():
    y = np.repeat(model.initial[:, None], len(swept), axis=1)
    k1, k2, k3, k4, stage = (np.empty_like(y) for _ in range(5))

    def ahead(k, distance):
        return np.add(np.multiply(k, distance, out=stage), y, out=stage)

    for half in range(0, 2 * steps, 2):
        model.rates(y, k1, swept, seasons[half])
        model.rates(ahead(k1, h / 2), k2, swept, seasons[half + 1])
        model.rates(ahead(k2, h / 2), k3, swept, seasons[half + 1])
        model.rates(ahead(k3, h), k4, swept, seasons[half + 2])
        k2 += k3
        k2 *= 2
        k2 += k1
        k2 += k4
        k2 *= h / 6
        y += k2
    return y[model.observed, : len(values)]


measure(solve, len(swept), seconds)
