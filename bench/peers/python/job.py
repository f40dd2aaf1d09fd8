"""Arguments in, timings out, as "Talking to a peer" in bench/README.md lays down."""

import json
from time import perf_counter

import numpy as np

SAMPLES = 3


def numbers(text):
    return np.array(text.split(","), dtype=float)


def measure(work, rows, seconds):
    """Times `work`, which solves `rows` rows and returns the answers. Slow work gets fewer samples."""
    seconds = float(seconds)
    samples = []
    begin = perf_counter()
    while not samples or (len(samples) < SAMPLES and perf_counter() - begin < seconds):
        start = perf_counter()
        passes = 0
        while not passes or perf_counter() - start < seconds / SAMPLES:
            answers = work()
            passes += 1
        samples.append((perf_counter() - start) / passes / rows)
    print("\n" + json.dumps({"samples": samples, "answers": [str(x) for x in np.ravel(answers).tolist()]}), flush=True)
