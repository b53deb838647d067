"""Sets a day on ten copies of a line, each with its own trains, beside a day on one."""

import argparse
import statistics
import tempfile
from pathlib import Path

import copies
from railway import Railway
from timing import DATASET, DELAY_MEAN_MIN, run, seconds_a_day, study

SCENARIO = "proposed-weekday"
TIMES = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trainsheet", type=Path, help="an optimised build")
    parser.add_argument("--days", type=int, default=500, help="days that each is timed on (default: %(default)s)")
    parser.add_argument("--rounds", type=int, default=5, help="how often each is timed, in turn (default: %(default)s)")
    options = parser.parse_args()
    if min(options.days, options.rounds) < 1 or not options.trainsheet.is_file():
        parser.error("give the path of a built trainsheet, and counts of at least 1")

    railway = Railway(options.trainsheet.resolve(), DATASET, SCENARIO)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for count in (1, TIMES):
            copies.write(railway, Path(__file__).parents[2] / "datasets" / DATASET, count, folder / str(count))

        def day_s(count: int) -> float:
            def time(days: int) -> float:
                return run(study(options.trainsheet, str(folder / str(count)), copies.SCENARIO, days), folder)[1]

            return seconds_a_day(time, options.days)

        print(f"CPU milliseconds a day, on one thread, with trains {DELAY_MEAN_MIN} min late on average\n")
        print(f"{'round':8}{'one':>8}{'ten':>9}{'ratio':>8}")
        ratios = []
        for number in range(1, options.rounds + 1):
            # The short study is run before and after the long one, and as long in all, to even out the machine's load.
            ones = [day_s(1) for _ in range(TIMES // 2)]
            ten_s = day_s(TIMES)
            one_s = statistics.fmean(ones + [day_s(1) for _ in ones])
            ratios.append(ten_s / one_s)
            print(f"{number:<8}{1000 * one_s:8.3f}{1000 * ten_s:9.2f}{ratios[-1]:8.1f}", flush=True)
        print(f"\nTen times the line and trains cost {statistics.median(ratios):.1f} times as much (the median round).")


if __name__ == "__main__":
    main()
