"""Prints DuckDB's answer to each of a JSON list of queries, over a Parquet export.

Usage: answer.py EXPORT_FOLDER QUERIES.json
"""

import json
import math
import sys
from decimal import Decimal
from pathlib import Path

import duckdb


def plain(value: object) -> object:
    """A value as trainsheet's JSON has it."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, Decimal | float):
        return float(value) if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)


def answer(database: duckdb.DuckDBPyConnection, query: str) -> dict[str, object]:
    """The rows or the error, in the shape of a Rust `Result`."""
    try:
        return {"Ok": [plain(list(row)) for row in database.execute(query).fetchall()]}
    except duckdb.Error as error:
        return {"Err": str(error)}


def main() -> None:
    export, queries = map(Path, sys.argv[1:])
    database = duckdb.connect(config={"threads": 1})
    for file in export.glob("*.parquet"):
        database.execute(f'CREATE TABLE "{file.stem}" AS FROM read_parquet(?)', [str(file)])
    json.dump([answer(database, query) for query in json.loads(queries.read_text(encoding="utf-8"))], sys.stdout)


if __name__ == "__main__":
    main()
