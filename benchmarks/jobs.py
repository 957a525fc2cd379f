"""Time `psls solve` on a file with more and more workers.

python benchmarks/jobs.py FILE.ode
"""

from __future__ import annotations

import argparse
from statistics import median

from measuring import machine, print_table, solve, timing_of


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--timeout", default="10", help="seconds for each problem")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    seconds: dict[int, list[float]] = {jobs: [] for jobs in arguments.jobs}
    answered: dict[int, list[int]] = {jobs: [] for jobs in arguments.jobs}
    # In turns, so that a machine whose speed drifts slows each number of workers alike.
    for _ in range(arguments.runs):
        for jobs in seconds:
            took, found = solve(f"--jobs={jobs}", f"--timeout={arguments.timeout}", arguments.file)
            seconds[jobs].append(took)
            answered[jobs].append(sum(timing_of(problem).answered for problem in found))
    baseline = median(seconds[arguments.jobs[0]])
    print(f"{arguments.file}, the median of {arguments.runs} runs. {machine()}.")
    print_table(
        ["Jobs", "Fewest answered", "Seconds", "Speed-up"],
        [
            [jobs, min(answered[jobs]), f"{median(took):.2f}", f"{baseline / median(took):.2f}"]
            for jobs, took in seconds.items()
        ],
    )


if __name__ == "__main__":
    main()
