"""Prints the microseconds an evaluation that the package cmaes takes on the ellipsoid, over about a second."""
import sys
import time

import cmaes
import numpy

kind, n = sys.argv[1], int(sys.argv[2])
coefficients = 1e6 ** numpy.linspace(0, 1, n)
start = time.perf_counter()
optimiser = (cmaes.CMA if kind == "Full" else cmaes.SepCMA)(mean=numpy.full(n, 3.0), sigma=1.0, seed=1)
evaluations = 0
while time.perf_counter() - start < 1 and not optimiser.should_stop():
    points = [optimiser.ask() for _ in range(optimiser.population_size)]
    optimiser.tell([(x, coefficients @ (x * x)) for x in points])
    evaluations += len(points)
print(f"{1e6 * (time.perf_counter() - start) / evaluations:,.1f}")
