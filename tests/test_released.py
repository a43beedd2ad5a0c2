"""What release d1db0aa printed for each method. A later one may add fields and last columns."""

import csv
import json
from pathlib import Path

import pytest
from released import figures, kept

RECORD = Path(__file__).parent / "data" / "runs-of-d1db0aa.jsonl"
RUNS = [json.loads(line) for line in RECORD.read_text(encoding="utf-8").splitlines()]

pytestmark = pytest.mark.parametrize("run", RUNS, ids=lambda run: run["line"])


def test_the_json_keeps_every_figure(cli, run):
    done = cli(run["line"], "--format", "json")
    assert done.code == run["exit"]
    assert kept(run["json"], figures(done.json)) == run["json"]


def test_the_csv_keeps_every_column_in_its_place(cli, run):
    old = list(csv.reader(run["csv"].splitlines()))
    new = csv.reader(cli(run["line"], "--format", "csv").out.splitlines())
    assert [row[: len(old[0])] for row in new] == old
