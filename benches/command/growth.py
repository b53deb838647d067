"""Sets a study day of a 250-mile division beside one of Nashua-Concord, and sixty trains beside thirty."""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

import divisions
from timing import DATASET, DELAY_MEAN_MIN, run, study

SCENARIO = "proposed-weekday"
# A study runs its days in blocks of so many.
BLOCK_DAYS = 10
# Nashua-Concord is run for so many times as many days, to take about as long.
MORE_DAYS = 40
LIMITS = {"30 trains against Nashua-Concord": 60, "60 trains against 30": 6}


def day_s(trainsheet: Path, dataset: str, scenario: str, blocks: int, folder: Path) -> float:
    """The CPU time of a day, with that of start-up and the first block left out."""
    long, short = (
        run(study(trainsheet, dataset, scenario, BLOCK_DAYS * count), folder)[1] for count in (1 + blocks, 1)
    )
    if long <= short:
        sys.exit(f"{blocks} blocks of days are too few to time")
    return (long - short) / (BLOCK_DAYS * blocks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trainsheet", type=Path, help="an optimised build")
    parser.add_argument("--days", type=int, default=50, help="days that a division is timed on (default: %(default)s)")
    parser.add_argument("--rounds", type=int, default=3, help="how often each is timed, in turn (default: %(default)s)")
    options = parser.parse_args()
    if min(options.days, options.rounds) < 1 or not options.trainsheet.is_file():
        parser.error("give the path of a built trainsheet, and counts of at least 1")

    blocks = -(-options.days // BLOCK_DAYS)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cases = [(DATASET, SCENARIO, blocks * MORE_DAYS)]
        for trains in (30, 60):
            divisions.write(trains, folder / f"division-{trains}")
            cases.append((f"./division-{trains}", divisions.SCENARIO, blocks))

        print(f"CPU milliseconds a day, on one thread, with trains {DELAY_MEAN_MIN} min late on average\n")
        print(f"{'round':8}{'Nashua':>9}{'30 trains':>11}{'60 trains':>11}")
        ratios = []
        for number in range(1, options.rounds + 1):
            nashua, thirty, sixty = (day_s(options.trainsheet, *case, folder) for case in cases)
            ratios.append((thirty / nashua, sixty / thirty))
            print(f"{number:<8}{1000 * nashua:9.3f}{1000 * thirty:11.1f}{1000 * sixty:11.1f}", flush=True)

    print()
    medians = [statistics.median(each) for each in zip(*ratios, strict=True)]
    for (name, limit), median in zip(LIMITS.items(), medians, strict=True):
        print(f"{name}: {median:.1f} times as much, of {limit} allowed (the median round)")
    if any(median > limit for median, limit in zip(medians, LIMITS.values(), strict=True)):
        sys.exit("a ratio is over its limit")


if __name__ == "__main__":
    main()
