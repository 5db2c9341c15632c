"""Random numbers for the water."""

import math
import random
from collections.abc import Callable
from itertools import chain, repeat

import numpy as np

_AT_A_TIME = 4096


def normals(rng: random.Random) -> Callable[[], float]:
    """Standard normal numbers, drawn in bulk because every sample of every tap takes two."""
    bulk = np.random.default_rng(rng.getrandbits(64))
    return chain.from_iterable(bulk.standard_normal(count).tolist() for count in repeat(_AT_A_TIME)).__next__


class Wander:
    """A first-order random process with a standard deviation of 1."""

    def __init__(self, normal: Callable[[], float]) -> None:
        self._normal, self.value = normal, normal()

    def after(self, correlation_times: float) -> float:
        kept = math.exp(-correlation_times)
        self.value = self.value * kept + self._normal() * math.sqrt(1 - kept * kept)
        return self.value
