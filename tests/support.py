"""Problems, waits and counts that the tests of several layers share."""

import os
import time

import psutil

from psls.analysis import analyze

CIRCLES = "y' = -x/y\n"
# Airy's Riccati equation has no Darboux polynomial of any degree.
UNSOLVED = "method: prelle-singer\ndegree: 1\ny' = y^2 + x\n"
SLOW = (
    "method: prelle-singer\ndegree: 60\ntimeout: 600\ny' = (y^3 + x^2*y + x + 1)/(x^3 + y^2 + 2)\n"
)


def scaled(count):
    """A number of random cases, which PSLS_TEST_SCALE multiplies."""
    return max(1, round(count * float(os.environ.get("PSLS_TEST_SCALE", "1"))))


def problem_of(text):
    (site,) = analyze(text).problems
    return site.problem


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
