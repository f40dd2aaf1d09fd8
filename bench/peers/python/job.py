"""Arguments in, timings out, as "Talking to a peer" in bench/README.md lays down."""

import json
from time import perf_counter

import numpy as np


def numbers(text):
    return np.array(text.split(","), dtype=float)


def measure(work, rows, seconds):
    """Times `work`, which solves `rows` rows and returns the answers. Its first call warms it up."""
    work()
    start = perf_counter()
    passes = 0
    while not passes or perf_counter() - start < float(seconds):
        answers = work()
        passes += 1
    each = (perf_counter() - start) / passes / rows
    print("\n" + json.dumps({"seconds": each, "answers": [str(x) for x in np.ravel(answers).tolist()]}), flush=True)
