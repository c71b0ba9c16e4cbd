"""What a researcher would write in Python. Prints the least seconds of a few runs.

Usage: baselines.py tally VOTERS CANDIDATES | read FILE
"""
import sys
import time


def read(path):
    with open(path) as file:
        lines = (line.split(":") for line in file if not line.startswith("#"))
        return [(int(count), [int(c) for c in order.split(",")]) for count, order in lines]


def tally(ballots):
    candidates = ballots.shape[1]
    levels = [numpy.bincount(ballots[:, level], minlength=candidates) for level in range(candidates)]
    return numpy.cumsum(levels, axis=0)


def seconds(action, argument):
    start = time.perf_counter()
    kept = action(argument)  # so that freeing the result is not timed
    return time.perf_counter() - start, kept is None


if sys.argv[1] == "read":
    action, argument = read, sys.argv[2]
else:
    import numpy

    shape = int(sys.argv[2]), int(sys.argv[3])
    action, argument = tally, numpy.random.default_rng(1).random(shape).argsort(axis=1)
print(min(seconds(action, argument) for _ in range(3))[0])
