"""Times rankdrop's families beside Singular's Groebner basis over the field of the parameters, on one thread.

families.py RANKDROP singular PROBLEM.json...   problems with parameters
families.py RANKDROP roots PROBLEM.json...      rational problems, with 2 and then sqrt(2) added to the first condition

The times are CPU seconds. Singular is the command in $SINGULAR, and is stopped after $LIMIT seconds, by default 60.
"""

import json
import math
import os
import resource
import subprocess
import sys
from pathlib import Path
from typing import Any

LIMIT = int(os.environ.get("LIMIT", "60"))
MEMORY = 3 << 30


def seconds(command: list[str], text: str) -> float:
    """LIMIT if it was stopped or ran out of memory."""

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (LIMIT, LIMIT))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=restrict, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert run.returncode != 2 and "error occurred" not in run.stdout, run.stdout + run.stderr
    return LIMIT if run.returncode else after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ours(program: str, problem: dict[str, Any]) -> float:
    return seconds([program, "solve", "-", "--json", "--threads", "1"], json.dumps(problem))


def singular(problem: dict[str, Any], engine: str) -> float:
    lines = [f"ring base = (0, {', '.join(problem['parameters'])}), ({', '.join(problem['variables'])}), dp;"]
    lines.append(f"ideal given = {', '.join(problem.get('equations', ['0']))};")
    if rows := problem.get("matrix"):
        lines.append(f"matrix entries[{len(rows)}][{len(rows[0])}] = {', '.join(it for row in rows for it in row)};")
        lines.append(f"given = given + minor(entries, {problem.get('rank', len(rows) - 1) + 1});")
    if objective := problem.get("objective"):
        lines.append(f"ideal functions = {objective}, given;")
        lines.append("given = given + minor(jacob(functions), size(functions));")
    lines.append(f"option(redSB); size({engine}(given)); quit;")
    return seconds([os.environ.get("SINGULAR", "Singular"), "-q"], "\n".join(lines))


def race(program: str, paths: list[Path]) -> None:
    print(f"{'':24}{'rankdrop':>10}{'Singular':>10}{'ratio':>9}")
    ratios = []
    for path in paths:
        problem = json.loads(path.read_text())
        own, peer = ours(program, problem), min(singular(problem, engine) for engine in ("std", "slimgb"))
        print(f"{path.stem:24}{own:10.3f}{peer:10.3f}{peer / own:9.1f}{' or more' * (peer == LIMIT)}", flush=True)
        ratios += [peer / own] * (peer > 1)
    if ratios:
        print(f"geometric mean where Singular takes over a second: {math.prod(ratios) ** (1 / len(ratios)):.1f}")


def roots(program: str, paths: list[Path]) -> None:
    print(f"{'':24}{'2':>10}{'sqrt(2)':>10}{'ratio':>9}")
    for path in paths:
        times = []
        for number in ("2", "sqrt(2)"):
            problem = json.loads(path.read_text())
            entries = problem["matrix"][0] if "matrix" in problem else problem["equations"]
            entries[0] = f"{entries[0]} + {number}"
            times.append(ours(program, problem))
        print(f"{path.stem:24}{times[0]:10.3f}{times[1]:10.3f}{times[1] / times[0]:9.1f}", flush=True)


if __name__ == "__main__":
    {"singular": race, "roots": roots}[sys.argv[2]](sys.argv[1], [Path(path) for path in sys.argv[3:]])
