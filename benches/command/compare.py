"""Sets trainsheet beside Eclipse SUMO on one weekday: running times, and days per CPU second."""

import argparse
import importlib.util
import json
import random
import statistics
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

import network
import traffic
from railway import DAY_S, Railway
from timing import DATASET, DELAY_MEAN_MIN, run, seconds_a_day, study
from traffic import Trip

DEADLOCK_S = 60
"""SUMO has no dispatcher. It lifts a train out of a deadlock after so long, or the days after would stand still."""
DRAIN_S = 6 * 3600
"""A train that is still out so long after the last has started is stuck."""


class Sumo:
    """SUMO's microscopic model at one step a second."""

    def __init__(self, railway: Railway, folder: Path) -> None:
        package = importlib.util.find_spec("sumo")
        if package is None or package.origin is None:
            sys.exit("SUMO is not installed: pip install -r benches/command/requirements.txt")
        # The commands that pip puts on the path are Python launchers; these are the programs.
        self.programs = Path(package.origin).parent / "bin"
        self.railway, self.folder, self.pieces = railway, folder, network.survey(railway)
        self.trains = self.lifted = 0
        self.call("netconvert", *network.write(railway, self.pieces, folder), "--output-file", "line.xml")

    def call(self, program: str, *arguments: str) -> tuple[str, float]:
        return run([str(self.programs / program), "--xml-validation", "never", *arguments], self.folder)

    def play(self, trips: list[Trip], *options: str) -> float:
        """Runs the trips, and returns the CPU seconds."""
        traffic.write(self.railway, self.pieces, trips, self.folder / "trains.xml")
        _, cpu_s = self.call(
            "sumo",
            *("--net-file", "line.xml", "--route-files", "trains.xml", "--statistic-output", "statistics.xml"),
            *("--end", str(max(trip.leaves_s for trip in trips) + DRAIN_S), "--time-to-teleport", "-1"),
            *("--time-to-teleport.railsignal-deadlock", str(DEADLOCK_S)),
            *("--xml-validation.routes", "never", "--no-step-log", "--no-warnings", *options),
        )
        counts = {row.tag: row.attrib for row in ET.parse(self.folder / "statistics.xml").getroot()}
        arrived = int(counts["vehicles"]["inserted"]) - int(counts["vehicles"]["running"])
        if arrived < len(trips):
            sys.exit(f"in SUMO only {arrived} of {len(trips)} trains arrived, so the two cannot be compared")
        self.trains += arrived
        self.lifted += int(counts["teleports"]["total"])
        return cpu_s

    def running_s(self, trips: list[Trip]) -> list[int]:
        """Each trip's seconds from its leaving time to its arrival."""
        self.play(trips, "--tripinfo-output", "trips.xml")
        rows = ET.parse(self.folder / "trips.xml").iter("tripinfo")
        arrivals = {int(row.attrib["id"]): round(float(row.attrib["arrival"])) for row in rows}
        return [arrivals[number] - trip.leaves_s for number, trip in enumerate(trips)]

    def time(self, days: int) -> float:
        """SUMO is asked for no record of the trips, which would slow it."""
        draws = random.Random(1)
        trains = [(day * DAY_S, train) for day in range(days) for train in self.railway.trains]
        late_s = (round(draws.expovariate(1 / (60 * DELAY_MEAN_MIN))) for _ in trains)
        return self.play([Trip(train, shift_s, next(late_s)) for shift_s, train in trains])


def running_times(railway: Railway, sumo: Sumo, least_s: dict[str, int]) -> None:
    trains = railway.trains
    # Each has the line to itself, and is so late that it never waits for its time.
    alone = sumo.running_s(
        [Trip(train, 0, 2 * DAY_S + n * DRAIN_S - train.calls[0].depart_s) for n, train in enumerate(trains)]
    )
    together = sumo.running_s([Trip(train, 0, 0) for train in trains])
    print("Seconds from leaving time to arrival\n")
    print(f"{'':21}{'alone, at best speed':>32}{'in the day, on time':>34}")
    print(
        f"{'train':8}{'consist':13}{'trainsheet':>14}{'SUMO':>7}{'difference':>11}{'booked':>15}{'trainsheet':>12}{'SUMO':>7}"
    )
    gaps = []
    for train, alone_s, together_s in zip(trains, alone, together, strict=True):
        own_s, booked_s = least_s[train.name], train.calls[-1].arrive_s - train.calls[0].depart_s
        gaps.append(own_s / alone_s - 1)
        print(
            f"{train.name:8}{train.consist:13}{own_s:14}{alone_s:7}{gaps[-1]:+11.1%}"
            f"{booked_s:15}{train.replayed_s:12}{together_s:7}"
        )
    sizes = [abs(gap) for gap in gaps]
    print(f"\nAlone, the two differ by {statistics.fmean(sizes):.1%} on average and {max(sizes):.1%} at most.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trainsheet", type=Path, help="an optimised build")
    parser.add_argument("--scenario", default="proposed-weekday", help=f"a day of {DATASET} (default: %(default)s)")
    parser.add_argument(
        "--days", type=int, default=2000, help="days that trainsheet is timed on (default: %(default)s)"
    )
    parser.add_argument("--sumo-days", type=int, default=10, help="days that SUMO is timed on (default: %(default)s)")
    parser.add_argument("--rounds", type=int, default=3, help="how often each is timed, in turn (default: %(default)s)")
    options = parser.parse_args()
    if min(options.days, options.sumo_days, options.rounds) < 1 or not options.trainsheet.is_file():
        parser.error("give the path of a built trainsheet, and counts of at least 1")

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def own(days: int) -> tuple[str, float]:
            return run(study(options.trainsheet, DATASET, options.scenario, days), folder)

        by_train = json.loads(own(1)[0])["by_train"]
        railway = Railway(options.trainsheet.resolve(), DATASET, options.scenario)
        sumo = Sumo(railway, folder)
        version = sumo.call("sumo", "--version")[0].splitlines()[0]
        print(f"{options.scenario}: {len(railway.trains)} trains. {version}.\n")
        running_times(railway, sumo, {row["train"]: row["least_running_s"] for row in by_train})

        print(f"CPU milliseconds a day, on one thread, with trains {DELAY_MEAN_MIN} min late on average\n")
        print(f"{'round':8}{'trainsheet':>10}{'SUMO':>9}{'ratio':>8}")
        ratios = []
        for number in range(1, options.rounds + 1):
            own_s = seconds_a_day(lambda days: own(days)[1], options.days)
            peer_s = seconds_a_day(sumo.time, options.sumo_days)
            ratios.append(peer_s / own_s)
            print(f"{number:<8}{1000 * own_s:10.3f}{1000 * peer_s:9.1f}{ratios[-1]:8.0f}", flush=True)
        print(
            f"\ntrainsheet runs {statistics.median(ratios):.0f} times as many days in a CPU second (the median round)."
        )
        print(f"SUMO lifted {sumo.lifted} of its {sumo.trains} trains out of a deadlock.")


if __name__ == "__main__":
    main()
