"""Compares rankdrop's factoring with FLINT's, in answers and in time. It needs python-flint.

factor.py EXAMPLE time RESULT.json...   the w of saved results, and a Swinnerton-Dyer polynomial
factor.py EXAMPLE random COUNT          seeded random products over Z and over prime fields

EXAMPLE is the program that `cargo build --release -p rankdrop-algebra --example factor` makes.
"""

import json
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from flint import fmpz, fmpz_poly, nmod_poly

RUNS = 5
Factors = list[tuple[list[str], int]]


def ours(program: str, characteristic: int, polynomial: Any, runs: int = 1) -> tuple[float, Factors]:
    """The least seconds of some runs in one process, and the factors."""
    lines = (" ".join(map(str, [characteristic, *polynomial.coeffs()])) + "\n") * runs
    run = subprocess.run([program], input=lines, capture_output=True, text=True, check=True, timeout=600)
    answers = ([part.split() for part in line.split(";")] for line in run.stdout.splitlines())
    return min((float(first[0]), sorted((f[1:], int(f[0])) for f in factors)) for first, *factors in answers)


def flints(polynomial: Any) -> tuple[float, Factors]:
    began = time.perf_counter()
    factors = polynomial.factor()[1]
    return time.perf_counter() - began, sorted(([str(c) for c in f.coeffs()], k) for f, k in factors)


def race(program: str, paths: list[str]) -> None:
    cases = {Path(p).stem: fmpz_poly([fmpz(c) for c in json.loads(Path(p).read_text())["w"]]) for p in paths}
    cases["swinnerton-dyer-256"] = fmpz_poly.swinnerton_dyer(8)
    print(f"{'':28}{'degree':>7}{'bits':>8}{'factors':>8}{'rankdrop':>10}{'FLINT':>10}{'ratio':>7}")
    for name, w in cases.items():
        seconds, factors = ours(program, 0, w, RUNS)
        peer, expected = min(flints(w) for _ in range(RUNS))
        assert factors == expected, name
        sizes = f"{w.degree():7}{w.height_bits():8}{len(factors):8}"
        print(f"{name:28}{sizes}{seconds:10.5f}{peer:10.5f}{seconds / peer:7.2f}", flush=True)


def random_factor(source: random.Random) -> Any:
    """Dense, sparse or with many factors modulo every prime, and perhaps composed with another polynomial."""
    size = 2 ** source.choice([1, 4, 30, 300])
    dense = [source.randint(-size, size) for _ in range(source.choice([1, 1, 2, 3, 8, 25]))]
    factor = source.choice(
        [
            fmpz_poly([*dense, source.randint(1, size)]),
            fmpz_poly([*dense, 1]),
            fmpz_poly([source.choice([-1, 1, -4, 4, 27])] + [0] * source.randrange(30) + [1]),
            fmpz_poly.cyclotomic(source.randint(1, 90)),
            fmpz_poly.swinnerton_dyer(source.randint(1, 5)),
        ]
    )
    inner = source.choice([[0, 1], [0, 1], [source.randint(-9, 9), source.randint(1, size)], [0, 0, 1], [1, 1, 1]])
    return factor(fmpz_poly(inner)) ** source.choice([1, 1, 1, 1, 2, 3])


def compare(program: str, count: int) -> None:
    for seed in range(count):
        source = random.Random(seed)
        product = fmpz_poly([source.choice([1, -1, 6])])
        for _ in range(source.randint(1, 5)):
            product *= random_factor(source)
        assert ours(program, 0, product)[1] == flints(product)[1], f"seed {seed} over Z"
        p = source.choice([2, 3, 5, 101, 65521, 2**31 - 1])
        if not (image := nmod_poly(product, p)).is_zero():
            assert ours(program, p, image)[1] == flints(image)[1], f"seed {seed} modulo {p}"
    print(f"{count} products agree, over Z and modulo a prime")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [program, "time", *paths]:
            race(program, paths)
        case [program, "random", count]:
            compare(program, int(count))
        case _:
            sys.exit(__doc__)
