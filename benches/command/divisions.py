"""Writes an invented single-track division as a dataset."""

import random
import shutil
from pathlib import Path

SCENARIO = "day"
MILES = 250
SIDINGS = 25
SIDING_MILES = 1.3
YARD_MILES = 1.5
DAY_MIN = 24 * 60
SCHEDULED_MPH = {"passenger": 45, "freight": 30}
# The rulebook and the consists.
SHARED = Path(__file__).parents[2] / "tests" / "files" / "railway"


def write(trains: int, folder: Path) -> None:
    """The line is the same for any number of trains a day."""
    draws = random.Random(1)
    spacing = MILES / (SIDINGS + 1)
    sidings = {f"Siding {nth}": round(nth * spacing + draws.uniform(-1.5, 1.5), 1) for nth in range(1, SIDINGS + 1)}
    stations = [("Westport", 0.0), *sidings.items(), ("Eastport", float(MILES))]
    tables = [
        _timetable(way, range(first, trains + 1, 2), draws) for first, way in [(1, stations[::-1]), (2, stations)]
    ]
    manifest = ["format = 1", f'title = "A division of {trains} trains"', "[[timetable]]", 'file = "trains.csv"']
    files = {
        "dataset.toml": [*manifest, 'basis = { assumed = "Invented." }'],
        "trains.csv": [*tables[0], "", *tables[1]],
        "layouts/line.xml": _layout(sidings),
        f"scenarios/{SCENARIO}.scene": ["title: A day", "layout: line", "trains: timetable"],
    }
    shutil.copytree(SHARED, folder)
    for name, lines in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def _timetable(stations: list[tuple[str, float]], numbers: range, draws: random.Random) -> list[str]:
    """Trains one way, about evenly spread over the day. Every fifth is a passenger train."""
    headway = DAY_MIN / len(numbers)
    classes = ["passenger" if nth % 5 == 2 else "freight" for nth in range(len(numbers))]
    leaving = [(nth + draws.uniform(0.2, 0.8)) * headway for nth in range(len(numbers))]
    rows = [["Station", "Miles", *map(str, numbers)], ["Class", "", *classes]]
    for name, milepost in stations:
        run = abs(milepost - stations[0][1])
        minutes = [
            round(leaves + 60 * run / SCHEDULED_MPH[kind]) for leaves, kind in zip(leaving, classes, strict=True)
        ]
        rows.append([name, str(milepost), *(f"{each // 60:02}:{each % 60:02}" for each in minutes)])
    return [",".join(row) for row in rows]


def _layout(sidings: dict[str, float]) -> list[str]:
    def turnout(tag: str, name: str, milepost: float) -> str:
        return f'<{tag} name="{name}" at="{milepost:.2f}" switch="power" speed_mph="30"/>'

    def siding(name: str, middle: float) -> str:
        west = turnout("from", f"{name} West", middle - SIDING_MILES / 2)
        east = turnout("to", f"{name} East", middle + SIDING_MILES / 2)
        return f'<siding name="{name}" speed_mph="30">{west}{east}</siding>'

    return [
        '<layout title="A division" assumed="Invented.">',
        f'<main from="{-YARD_MILES}" to="{MILES + YARD_MILES}" speed_mph="60" increasing="east" decreasing="west"/>',
        '<practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3" release_s="300"',
        '  braking_ft="7000" braking_from_mph="60" block_miles="2"/>',
        '<signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home"',
        '  others="automatic"/>',
        f'<double-track name="West yard">{turnout("to", "West yard", YARD_MILES)}</double-track>',
        f'<double-track name="East yard">{turnout("from", "East yard", MILES - YARD_MILES)}</double-track>',
        *(siding(name, middle) for name, middle in sidings.items()),
        "</layout>",
    ]
