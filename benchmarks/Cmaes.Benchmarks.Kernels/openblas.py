"""Times OpenBLAS and LAPACK on the workloads of Workload.cs, by the method of Table.cs.

The routines are called directly, with their workspace ready. The cost of an empty call is subtracted.
"""

import ctypes
import itertools
import statistics
import time
from collections.abc import Callable

import numpy as np

SIZES = [(10, 10), (20, 12), (40, 15), (100, 17), (200, 19), (1000, 24)]
blas = ctypes.CDLL("libopenblas.so.0")
random = np.random.default_rng(0)
Call = Callable[[], object]


def bind(routine: str, *arguments: bytes | int | float | np.ndarray) -> Call:
    """A Fortran call, with every argument passed by reference."""

    def reference(x: bytes | int | float | np.ndarray) -> object:
        if isinstance(x, np.ndarray):
            return x.ctypes.data_as(ctypes.c_void_p)
        if isinstance(x, bytes):
            return ctypes.c_char_p(x)
        return ctypes.byref(ctypes.c_int(x) if isinstance(x, int) else ctypes.c_double(x))

    function, references = getattr(blas, routine + "_"), [reference(x) for x in arguments]
    return lambda: function(*references)


def median_seconds(call: Call) -> float:
    def batch(calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            call()
        return time.perf_counter() - start

    call()
    calls = 1
    while batch(calls) < 0.004:
        calls *= 2
    return statistics.median(batch(calls) / calls for _ in range(9))


def report(name: str, flops: float, make: Callable[[int], Call], n: int) -> None:
    seconds = median_seconds(make(n)) - median_seconds(make(0))
    print(f"{name:26}{seconds * 1e6:12.3f}" + (f"{flops / seconds / 1e9:9.1f}" if flops else ""))


def covariance(n: int, rank: int) -> np.ndarray:
    g = random.standard_normal((rank, n))
    return np.eye(n) + g.T @ g / rank


def on_copies(matrices: list[np.ndarray], a: np.ndarray, call: Call) -> Call:
    turns = itertools.cycle(matrices)
    return lambda: (np.copyto(a, next(turns)), call())


def eigen(name: str, n: int, rank: int) -> None:
    c = [covariance(n, rank) for _ in range(64 if n <= 40 else 1)]
    a, values, work, integers = np.empty((n, n)), np.empty(n), np.empty(3 * n * n + 200 * n), np.empty(5 * n + 3, np.int32)
    report(f"{name} {n}", 0, lambda m: on_copies(c, a, bind("dsyevd", b"V", b"L", m, a, n, values, work, work.size, integers, integers.size, 0)), n)


def cholesky(n: int) -> None:
    c, a = [covariance(n, 2 * n)], np.empty((n, n))
    report(f"cholesky {n}", n**3 / 3, lambda m: on_copies(c, a, bind("dpotrf", b"L", m, a, n, 0)), n)


def multiply(rows: int, n: int) -> None:
    a, b, c = random.standard_normal((rows, n)), random.standard_normal((n, n)), np.empty((rows, n))
    report(f"multiply {rows}x{n}", 2 * rows * n * n, lambda m: bind("dgemm", b"N", b"N", m, rows, m, 1.0, b, n, a, n, 0.0, c, n), n)


def rank_update(k: int, n: int) -> None:
    a, c = random.standard_normal((k, n)), np.zeros((n, n))
    report(f"rank update {k}x{n}", k * n * n, lambda m: bind("dsyrk", b"L", b"N", m, k, 1.0, a, n, 0.9, c, n), n)


blas.openblas_set_num_threads(1)
blas.openblas_get_config.restype = ctypes.c_char_p
print(blas.openblas_get_config().decode())
for size, _ in SIZES:
    eigen("eigen", size, 2 * size)
for size, _ in SIZES[2:]:
    eigen("eigen low rank", size, size // 4)
for size, _ in SIZES:
    cholesky(size)
for size, population in [*SIZES, (200, 200), (1000, 1000)]:
    multiply(population, size)
for size, depth in [*((n, population + 1) for n, population in SIZES), (100, 200), (1000, 2000)]:
    rank_update(depth, size)
