"""A scenario's line and trains, read from trainsheet's own tables."""

import json
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DAY_S = 86_400
Row = dict[str, Any]


@dataclass(frozen=True)
class Call:
    """A stop, at the milepost where the head stood in the replay: a long train pulls past the station."""

    milepost: float
    arrive_s: int
    depart_s: int


@dataclass(frozen=True)
class Train:
    name: str
    consist: str
    calls: list[Call]
    replayed_s: int
    """From its leaving time to its arrival, in trainsheet's replay of the day."""

    @property
    def way(self) -> int:
        """1 toward higher mileposts, -1 toward lower."""
        return 1 if self.calls[0].milepost < self.calls[-1].milepost else -1


class Railway:
    """The rows of one scenario and its layout."""

    def __init__(self, trainsheet: Path, dataset: str, scenario: str) -> None:
        self._command = [str(trainsheet), "query", "--dataset", dataset, "--scenario", scenario, "--format", "json"]
        self.scenario = next(row for row in self.rows("scenarios") if row["scenario"] == scenario)
        self.layout: str = self.scenario["layout"]
        self.stretches, self.signals, self.switches = (
            [row for row in self.rows(table) if row["layout"] == self.layout]
            for table in ("stretches", "signals", "switches")
        )
        self.consists = {row["consist"]: row for row in self.rows("consists")}
        self._elements: dict[tuple[str, int], Row] = defaultdict(dict)
        for row in self.rows("plan_values"):
            element = self._elements[row["file"], row["element"]]
            element.update({"tag": row["tag"], "parent": row["parent"], row["attribute"]: row["value"]})
        self.trains = self._trains()

    def elements(self, tag: str) -> list[Row]:
        """The elements of the layout's file, and then of the file that all layouts share."""
        files = (f"layouts/{self.layout}.xml", "line.xml")
        return [row for file in files for key, row in self._elements.items() if key[0] == file and row["tag"] == tag]

    def make_up(self, consist: str) -> tuple[Row, list[Row]]:
        """A consist's element, and those of its vehicles."""
        stock = {key[1]: row for key, row in self._elements.items() if key[0] == "equipment.xml"}
        index = next(index for index, row in stock.items() if row["tag"] == "consist" and row["name"] == consist)
        return stock[index], [row for row in stock.values() if row["parent"] == index]

    def _consist_of(self, train: str, kind: str) -> str:
        """The consist that names the train, or else that of its class."""
        stock = (row for row in self._elements.values() if row["tag"] == "consist")
        return next((row["name"] for row in stock if train in map(str.strip, row.get("trains", "").split(","))), kind)

    def _trains(self) -> list[Train]:
        times = self.rows("stop_times WHERE stops ORDER BY seq")
        stands = self.rows("events WHERE kind IN ('enter', 'arrive') ORDER BY seq")
        heads = {(row["train"], row["time_s"]): row["milepost"] for row in self.rows("positions WHERE speed_mph = 0")}
        trains = []
        for run in self.rows("runs"):
            name = run["train"]
            own = [row for row in times if row["train"] == name]
            mileposts = [heads[name, row["time_s"]] for row in stands if row["train"] == name]
            shift = DAY_S if own[0]["arrive_s"] < (self.scenario["starts_s"] or 0) else 0
            stops = zip(mileposts, own, strict=True)
            calls = [Call(at, row["arrive_s"] + shift, row["depart_s"] + shift) for at, row in stops]
            trains.append(Train(name, self._consist_of(name, run["class"]), calls, run["arrive_s"] - calls[0].depart_s))
        return sorted(trains, key=lambda train: train.calls[0].depart_s)

    def rows(self, table: str) -> list[Row]:
        answer = subprocess.run([*self._command, f"SELECT * FROM {table}"], stdout=subprocess.PIPE, check=True)
        rows: list[Row] = json.loads(answer.stdout)
        return rows
