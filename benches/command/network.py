"""The line as a SUMO network.

Each direction has its own track on double track and at sidings, and the two share single track.
"""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from railway import Railway

MILE, FOOT, MPH = 1609.344, 0.3048, 0.44704
"""In metres, and metres a second."""
SHORTEST_BLOCK_MILES = 0.5
TRACK_CENTRES = 4.0


@dataclass(frozen=True)
class Piece:
    """The line between two nodes, which is one edge each way."""

    number: int
    low: float
    high: float
    single: bool
    signal_at_low: bool
    mph: dict[int, float]
    """The limit for each way."""

    def edge(self, way: int) -> str:
        return f"{'up' if way > 0 else 'down'}{self.number}"


def survey(railway: Railway) -> list[Piece]:
    """Cuts the line at each end of single track, at its automatic signals, and behind slow turnouts."""
    line_mph = float(railway.elements("main")[0]["speed_mph"])
    turnout_miles = float(railway.elements("practice")[0]["turnout_ft"]) * FOOT / MILE
    switches = {row["milepost"]: row for row in railway.switches}
    automatic = sorted(row["milepost"] for row in railway.signals if row["control_point"] is None)
    pieces: list[Piece] = []
    for stretch in railway.stretches:
        low, high = stretch["from_milepost"], stretch["to_milepost"]
        signals = [low]
        for milepost in automatic:
            if signals[-1] + SHORTEST_BLOCK_MILES < milepost < high - SHORTEST_BLOCK_MILES:
                signals.append(milepost)
        # Up trains take the turnout to and from a second main, except at a spring switch that they face.
        turnouts: dict[float, dict[int, float]] = {}
        if stretch["kind"] == "double" and low in switches:
            turnouts[low] = {-1 if switches[low]["kind"] == "spring" else 1: switches[low]["speed_mph"]}
        if stretch["kind"] == "double" and high in switches:
            turnouts[high - turnout_miles] = {1: switches[high]["speed_mph"]}
        cuts = {*signals, high, *turnouts, *([low + turnout_miles] if low in turnouts else [])}
        for start, end in pairwise(sorted(cuts)):
            mph = {1: line_mph, -1: line_mph} | turnouts.get(start, {})
            pieces.append(Piece(len(pieces), start, end, stretch["kind"] == "single", start in signals, mph))
    return pieces


def write(railway: Railway, pieces: list[Piece], folder: Path) -> list[str]:
    """Writes the plain files, and returns the arguments with which netconvert joins them."""
    grades = [[float(row[key]) for key in ("from", "to", "percent")] for row in railway.elements("grade")]

    def point(milepost: float, aside: float = 0) -> tuple[float, float, float]:
        rise = sum(max(0, min(milepost, to) - start) * percent / 100 for start, to, percent in grades)
        return (milepost - pieces[0].low) * MILE, aside, rise * MILE

    nodes, edges, connections = (ET.Element(tag) for tag in ("nodes", "edges", "connections"))
    ends = [(piece.low, "rail_signal" if piece.signal_at_low else "priority") for piece in pieces[1:]]
    for number, (milepost, kind) in enumerate([(pieces[0].low, "dead_end"), *ends, (pieces[-1].high, "dead_end")]):
        x, _, z = point(milepost)
        ET.SubElement(nodes, "node", id=f"node{number}", x=f"{x:.2f}", y="0", z=f"{z:.2f}", type=kind)
    for piece in pieces:
        length, bend = piece.high - piece.low, min(0.03, (piece.high - piece.low) / 3)
        changes = sorted({at for grade in grades for at in grade[:2] if piece.low + bend < at < piece.high - bend})
        for way in (1, -1):
            # SUMO takes two opposed edges of the same shape for one track.
            aside = 0 if piece.single else -way * TRACK_CENTRES / 2
            between = [point(at, aside) for at in (piece.low + bend, *changes, piece.high - bend)]
            shape = [point(piece.low), *between, point(piece.high)][::way]
            start, end = (piece.number, piece.number + 1)[::way]
            values = {"id": piece.edge(way), "from": f"node{start}", "to": f"node{end}", "allow": "rail"}
            values |= {"length": f"{length * MILE:.2f}", "speed": f"{piece.mph[way] * MPH:.2f}", "spreadType": "center"}
            ET.SubElement(edges, "edge", values, shape=" ".join(f"{x:.2f},{y:.2f},{z:.2f}" for x, y, z in shape))
    for way in (1, -1):
        for behind, ahead in pairwise(pieces[::way]):
            ET.SubElement(connections, "connection", {"from": behind.edge(way), "to": ahead.edge(way)})
    arguments = ["--no-turnarounds", "--no-internal-links"]
    for option, root in (("--node-files", nodes), ("--edge-files", edges), ("--connection-files", connections)):
        ET.ElementTree(root).write(folder / f"{root.tag}.xml")
        arguments += [option, f"{root.tag}.xml"]
    return arguments
