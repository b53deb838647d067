"""The trains as SUMO routes, with the weight, power and brakes of the dataset's consists."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from pathlib import Path

from network import FOOT, MILE, MPH, Piece
from railway import Railway, Row, Train

KILONEWTONS_A_POUND, KILOGRAMS_A_TON = 0.004448222, 907.18474
# As the engine has them.
POUNDS_A_HORSEPOWER_AT_1_MPH, ADHESION, ROTATING_MASS, LEAST_STOP_S = 308, 0.25, 1.05, 30


@dataclass(frozen=True)
class Trip:
    """One run of a train, whose schedule is moved by `shift_s` and which is handed over `late_s` late."""

    train: Train
    shift_s: int
    late_s: int

    @property
    def leaves_s(self) -> int:
        return self.train.calls[0].depart_s + self.shift_s + self.late_s


def write(railway: Railway, pieces: list[Piece], trips: list[Trip], file: Path) -> None:
    """Each vehicle is named by its place in `trips`."""
    root = ET.Element("routes")
    dwell_s = {}
    for name in sorted({train.consist for train in railway.trains}):
        element, vehicles = railway.make_up(name)
        dwell_s[name] = int(element["least_dwell_s"])
        root.append(_vehicle_type(railway.consists[name], vehicles))
    for number, trip in sorted(enumerate(trips), key=lambda numbered: numbered[1].leaves_s):
        train, calls, way = trip.train, trip.train.calls, trip.train.way
        berths = [_berth(pieces, call.milepost, way) for call in calls]
        (first, start), (last, end) = berths[0], berths[-1]
        vehicle = ET.SubElement(
            root, "vehicle", id=str(number), type=_type_id(train.consist), depart=str(trip.leaves_s)
        )
        vehicle.attrib |= {"departPos": start, "departSpeed": "0", "arrivalPos": end, "arrivalSpeed": "0"}
        edges = (pieces[each].edge(way) for each in range(first.number, last.number + way, way))
        ET.SubElement(vehicle, "route", edges=" ".join(edges))
        for call, (piece, metres) in zip(calls[1:-1], berths[1:-1], strict=True):
            least_s = max(LEAST_STOP_S, min(call.depart_s - call.arrive_s, dwell_s[train.consist]))
            times = {"duration": str(least_s), "until": str(call.depart_s + trip.shift_s)}
            ET.SubElement(vehicle, "stop", times, edge=piece.edge(way), endPos=metres)
    ET.ElementTree(root).write(file)


def _berth(pieces: list[Piece], milepost: float, way: int) -> tuple[Piece, str]:
    """A milepost as a piece, and the metres along its edge."""
    piece = next(piece for piece in pieces if piece.low <= milepost <= piece.high)
    return piece, f"{(milepost - piece.low if way > 0 else piece.high - milepost) * MILE:.2f}"


def _vehicle_type(consist: Row, vehicles: list[Row]) -> ET.Element:
    speeds = range(int(consist["max_mph"]) + 2)
    effort, resistance = zip(*(_forces(vehicles, mph) for mph in speeds), strict=True)
    values = {
        "id": _type_id(consist["consist"]),
        "vClass": "rail",
        "carFollowModel": "Rail",
        "trainType": "custom",
        "speedDev": 0,
        "length": consist["length_ft"] * FOOT,
        "maxSpeed": consist["max_mph"] * MPH,
        "decel": consist["braking_mph_per_s"] * MPH,
        "mass": consist["tons"] * KILOGRAMS_A_TON,
        "massFactor": ROTATING_MASS,
        "speedTable": " ".join(f"{mph * MPH:.3f}" for mph in speeds),
        "tractionTable": " ".join(f"{pounds * KILONEWTONS_A_POUND:.2f}" for pounds in effort),
        "resistanceTable": " ".join(f"{pounds * KILONEWTONS_A_POUND:.2f}" for pounds in resistance),
    }
    return ET.Element("vType", {key: str(value) for key, value in values.items()})


def _forces(vehicles: list[Row], mph: float) -> tuple[float, float]:
    """Tractive effort and Davis resistance, in pounds."""
    effort = resistance = 0.0
    for kind in vehicles:
        keys = ("count", "tons", "axles", "hp", "davis_b", "davis_c", "area_sq_ft")
        count, tons, axles, horsepower, b, c, area = (float(kind.get(key, 0)) for key in keys)
        effort += count * min(ADHESION * 2000 * tons, POUNDS_A_HORSEPOWER_AT_1_MPH * horsepower / max(mph, 1))
        resistance += count * (tons * (1.3 + b * mph) + 29 * axles + c * area * mph**2)
    return effort, resistance


def _type_id(consist: str) -> str:
    """SUMO allows no space in a name."""
    return consist.replace(" ", "_")
