"""Compares rankdrop's real geometry with z3, in answers and in time, on one thread. It needs z3-solver.

real.py RANKDROP time PROBLEM.json...   the command that each problem is for; for a set, also `sample --any` and z3
real.py RANKDROP random FIRST END       seeded random sets and objectives; it fails if z3 refutes an answer
"""

import ast
import itertools
import json
import math
import operator
import os
import random
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import z3

Json = dict[str, Any]
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def term(text: str, conditions: list[Any]) -> Any:
    """An expression or an inequality for z3. That its denominators are not zero is added to `conditions`."""

    def walk(node: ast.expr) -> Any:
        match node:
            case ast.Name(id=name):
                return z3.Real(name)
            case ast.Constant(value=int(number)):
                return z3.RealVal(number)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -walk(operand)
            case ast.BinOp(left=base, op=ast.Pow(), right=ast.Constant(value=int(exponent))):
                return math.prod([walk(base)] * exponent)
            case ast.BinOp(left=left, op=op, right=right):
                conditions.extend([walk(right) != 0] if isinstance(op, ast.Div) else [])
                return OPERATORS[type(op)](walk(left), walk(right))
            case ast.Compare(left=left, ops=ops, comparators=others):
                pairs = itertools.pairwise(map(walk, [left, *others]))
                return z3.And([OPERATORS[type(op)](*pair) for op, pair in zip(ops, pairs, strict=True)])
        raise ValueError(f"cannot read {text}")

    return walk(ast.parse(text.replace("^", "**"), mode="eval").body)


def determinant(rows: list[list[Any]]) -> Any:
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors)) if rows else 1


def decide(problem: Json, more: list[Any], seconds: float) -> str:
    """Whether the problem's set has a point that meets `more`: "sat", "unsat" or "unknown"."""
    conditions = list(more)
    for text in problem.get("equations", []):
        conditions.append(term(text, conditions) == 0)
    for text in problem.get("nonzero", []):
        conditions.append(term(text, conditions) != 0)
    for text in problem.get("inequalities", []):
        conditions.append(term(text, conditions))
    if rows := [[term(entry, conditions) for entry in row] for row in problem.get("matrix", [])]:
        size = problem.get("rank", min(len(rows), len(rows[0])) - 1) + 1
        choices = itertools.product(
            itertools.combinations(rows, size), itertools.combinations(range(len(rows[0])), size)
        )
        conditions += [determinant([[row[j] for j in columns] for row in some]) == 0 for some, columns in choices]
    solver = z3.SolverFor("QF_NRA")
    solver.set("timeout", int(1000 * seconds))
    solver.add(*conditions)
    return str(solver.check())


def ours(program: str, words: list[str], problem: Json, seconds: int) -> tuple[float, Json]:
    """The processor time and the answer. At the time limit its verdict is "unproved"."""
    command, before = [program, *words, "-", "--json", "--threads=1", f"--time-limit={seconds}"], os.times()
    run = subprocess.run(command, input=json.dumps(problem), capture_output=True, text=True)
    used = sum(os.times()[2:4]) - sum(before[2:4])
    if run.returncode and "time limit" not in run.stderr:
        raise RuntimeError(f"{problem}: {run.stderr}")
    return used, {"verdict": "unproved"} if run.returncode else json.loads(run.stdout)


def race(program: str, paths: list[Path]) -> None:
    times = []
    print(f"{'':24}{'seconds':>8}{'--any':>8}{'z3':>8}")
    for path in paths:
        problem = json.loads(path.read_text())
        command = "classify" if "parameters" in problem else "minimize" if "objective" in problem else "sample"
        times.append(ours(program, [command], problem, 120)[0])
        line = f"{path.stem:24}{times[-1]:8.2f}"
        if command == "sample":
            quick, began = ours(program, ["sample", "--any"], problem, 120)[0], time.process_time()
            is_decided = decide(problem, [], 5) != "unknown"
            line += f"{quick:8.2f}" + (f"{time.process_time() - began:8.2f}" if is_decided else "     > 5")
        print(line, flush=True)
    print(f"median {statistics.median(times):.2f} s, most {max(times):.2f} s")


def random_problem(seed: int) -> Json:
    """Rich in squares, cusps, tangencies and open conditions. An odd seed gives an objective."""
    source = random.Random(seed)
    names = ["x", "y", "z"][: source.choice([1, 2, 2, 2, 2, 3, 3])]

    def fill(pattern: str) -> str:
        """V is a variable, C a constant, L a linear and Q a quadratic polynomial, and S the sum of all squares."""
        choices = {
            "V": names,
            "C": ["(-3)", "(-2)", "(-1)", "1", "1", "2", "3"],
            "S": [" + ".join(f"{name}^2" for name in names)],
            "L": ["V", "V", "(V + C)", "(C*V + C)", "(" + " + ".join(f"C*{name}" for name in names) + " + C)"],
            "Q": ["(L^2 + L^2 - C^2)", "(V*V - C)", "(V - V^2)", "(L*L + C)", "(S - 1)", "(S - 4)"],
            "P": [
                "L",
                "Q",
                "Q",
                "Q^2",
                "L^2-L^3",
                "Q^2+L^2",
                "L^2*Q",
                "V^2-V^2*V",
                "Q*L",
                "V^3+C*V*V+L",
                "Q^2+L^2-1/100",
            ],
        }
        return "".join(fill(source.choice(choices[c])) if c in choices else c for c in pattern)

    problem: Json = {"variables": names, "equations": [], "nonzero": [], "inequalities": []}
    for _ in range(source.choice([0, 1, 1, 2, 2] if seed % 2 else [1, 2, 2, 3, 3])):
        kind = source.choice(["equations", "equations", "nonzero", ">=", "<=", "<=", ">", "<"])
        key, pattern = (kind, "P") if kind in problem else ("inequalities", f"P {kind} 0")
        problem[key].append(fill(pattern))
    if seed % 2:
        problem["objective"] = fill(source.choice(["P"] * 6 + ["P + P"] * 3 + ["(P)/(V - C)", "(P)/(S - 1)"]))
    return problem


def claims(problem: Json, answer: Json) -> list[tuple[list[Any], str]]:
    """Conditions on the problem's set, each with what z3 must say of it."""
    defined: list[Any] = []
    objective, step = term(problem.get("objective", "0"), defined), Fraction(1, 10**7)

    def widened(ends: list[str]) -> list[Any]:
        """Short numbers keep z3 fast."""
        low, high = map(Fraction, ends)
        return [
            z3.RealVal(str(end))
            for end in ([low, high] if low == high else [(low // step - 1) * step, (high // step + 2) * step])
        ]

    found: list[tuple[list[Any], str]] = []
    if answer["verdict"] in ("empty", "infeasible"):
        found.append(([], "unsat"))
    if answer["verdict"] == "unbounded":
        found.append(([objective < -(10**6)], "sat"))
    if answer["verdict"] in ("global", "infimum"):
        low, high = widened(answer["value"])
        found.append(([objective <= low if answer["verdict"] == "infimum" else objective < low], "unsat"))
        found.append(([objective < high + z3.RealVal(str(step))], "sat"))
    for sides in answer.get("points", [])[:2]:
        box = zip(map(z3.Real, problem["variables"]), map(widened, sides), strict=True)
        found.append(([z3.And(low <= x, x <= high) for x, (low, high) in box], "sat"))
    return [(defined + conditions, expected) for conditions, expected in found]


def compare(program: str, seeds: range) -> bool:
    counts: Counter[str] = Counter()
    for seed in seeds:
        problem = random_problem(seed)
        answer = ours(program, ["minimize" if "objective" in problem else "sample"], problem, 1)[1]
        counts[answer["verdict"]] += 1
        for conditions, expected in claims(problem, answer):
            outcome = decide(problem, conditions, 0.3)
            kind = "claims confirmed" if outcome == expected else "claims open" if outcome == "unknown" else "refuted"
            counts[kind] += 1
            if kind == "refuted":
                print(f"seed {seed}: z3 says {outcome} of {conditions}, for {problem}: {answer}", flush=True)
    print(dict(counts))
    return not counts["refuted"] and counts["claims confirmed"] >= len(seeds)


if __name__ == "__main__":
    match sys.argv[1:]:
        case [program, "time", *files] if files:
            race(program, list(map(Path, files)))
        case [program, "random", first, end]:
            sys.exit(not compare(program, range(int(first), int(end))))
        case _:
            sys.exit(__doc__)
