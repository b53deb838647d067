"""Writes a dataset in which a shipped line and its trains are repeated end to end."""

import csv
import shutil
import xml.etree.ElementTree as ET
from copy import deepcopy
from itertools import groupby, pairwise
from pathlib import Path

from railway import DAY_S, Railway, Row

SCENARIO = "day"
APART_MILES = 40
LATER_S = 11 * 60
"""Each copy's trains run so much after the last one's. Otherwise they would all share their cycles."""
BASIS = "Repeated from a shipped dataset, for a benchmark."


def write(railway: Railway, shipped: Path, count: int, folder: Path) -> None:
    """The layout must begin and end with double track, and its mileposts must span less than APART_MILES."""
    for part in ("layouts", "scenarios"):
        (folder / part).mkdir(parents=True)
    for part in ("rulebook.xml", "equipment.xml"):
        shutil.copy(shipped / part, folder)
    ET.ElementTree(_layout(railway, shipped, count)).write(folder / "layouts" / "copies.xml")
    with (folder / "trains.csv").open("w", newline="") as file:
        csv.writer(file).writerows(_timetable(railway, count))
    tables = (shipped / "dataset.toml").read_text().split("\n\n")
    manifest = ["format = 1", f'title = "{count} copies"', "[[timetable]]", 'file = "trains.csv"']
    manifest.append(f'basis = {{ assumed = "{BASIS}" }}')
    manifest += [table for table in tables if table.startswith(("[[source]]", "[[speed_limit]]"))]
    (folder / "dataset.toml").write_text("\n".join(manifest))
    scene = ["title: A day", "layout: copies", "trains: timetable", f"day: {railway.scenario['day']}"]
    scene.append(f"starts: {_clock(railway.scenario['starts_s'] or 0)}")
    (folder / "scenarios" / f"{SCENARIO}.scene").write_text("\n".join(scene))


def _layout(railway: Railway, shipped: Path, count: int) -> ET.Element:
    whole = ET.Element("layout", title="Copies", assumed=BASIS)
    for file in ("line.xml", f"layouts/{railway.layout}.xml"):
        whole.extend(ET.parse(shipped / file).getroot())
    main, practice, _ = single = [next(whole.iter(tag)) for tag in ("main", "practice", "signal-types")]
    repeated = [element for element in whole if element not in single]
    zero, ends = float(main.attrib["station_zero"]), [float(main.attrib[end]) for end in ("from", "to")]
    main.set("to", str(ends[1] + (count - 1) * APART_MILES))
    # One code line serves them all, so it has to be a quick one.
    practice.set("code_s", "1")
    whole[:] = single
    for number in range(count):
        whole.extend(_moved(element, number, zero) for element in repeated)
        if number > 0:
            # Two control points on the double track between them keep each copy's trains from the next one's.
            for back in (2.4, 1.2):
                at = f"{ends[0] + number * APART_MILES - back:.2f}"
                ET.SubElement(whole, "control-point", name=at, at=at)
    doubles = whole.findall("double-track")
    for one, other in pairwise(doubles):
        if one.find("to") is None:
            one.extend(other)
            whole.remove(other)
    return whole


def _moved(element: ET.Element, number: int, station_zero: float) -> ET.Element:
    moved = deepcopy(element)
    for part in moved.iter():
        for key, value in part.items():
            if key in ("name", "track"):
                part.set(key, f"{value} {number}")
            elif key == "lever":
                part.set(key, f"{number}{value}")
            elif key in ("at", "from", "to"):
                milepost = station_zero + float(value.replace("+", "")) / 5280 if "+" in value else float(value)
                part.set(key, f"{milepost + number * APART_MILES:.5f}")
    return moved


def _timetable(railway: Railway, count: int) -> list[list[str]]:
    """A table for each train."""
    classes = {train["train"]: train["class"] for train in railway.rows("trains")}
    running = {train.name for train in railway.trains}
    calls = [call for call in railway.rows("stop_times ORDER BY train, seq") if call["train"] in running]
    rows = []
    for number in range(count):
        for train, own in groupby(calls, lambda call: str(call["train"])):
            rows += [["Station", "Miles", "", f"D{number}-{train}"], ["Class", "", "", classes[train]]]
            rows += [row for call in own for row in _call(call, number)]
    return rows


def _call(call: Row, number: int) -> list[list[str]]:
    place = [f"{call['station']} {number}", f"{call['milepost'] + number * APART_MILES:.2f}"]
    times = [("Ar", call["arrive_s"]), ("Lv", call["depart_s"])] if call["stops"] else [("", call["depart_s"])]
    return [[*place, word, _clock(time_s + number * LATER_S)] for word, time_s in times]


def _clock(time_s: int) -> str:
    hour, minute = divmod(time_s % DAY_S // 60, 60)
    return f"{(hour - 1) % 12 + 1}:{minute:02} {'AM' if hour < 12 else 'PM'}"
