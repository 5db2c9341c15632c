import os


def keep_to_one_core(number):
    """A virtual stand and its MicroPython take turns thousands of times a second, which is quickest on one core."""
    if hasattr(os, "sched_setaffinity"):
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, {cores[number % len(cores)]})
