"""Times a command with its start-up left out. Unix only."""

import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

DATASET = "bm-nashua-concord"
DELAY_MEAN_MIN = 10


def run(command: list[str], folder: Path) -> tuple[str, float]:
    """What a command prints, and the CPU seconds that it takes."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def seconds_a_day(time: Callable[[int], float], days: int) -> float:
    """The difference between a short run and a long one."""
    spent = time(1 + days) - time(1)
    if spent <= 0:
        sys.exit(f"{days} days are too few to time")
    return spent / days


def study(trainsheet: Path, dataset: str, scenario: str, days: int) -> list[str]:
    """The command that is timed."""
    command = [str(trainsheet.resolve()), "study", "delays", dataset, "--scenario", scenario, "--format", "json"]
    return [*command, "--delay-mean", str(DELAY_MEAN_MIN), "--threads", "1", "--days", str(days)]
