"""What each release printed. A later one may add fields and last columns."""

import json
import shutil
from pathlib import Path

import pytest
from released import columns, figures, kept

TESTS = Path(__file__).parents[2]
RUNS = [
    pytest.param(run := json.loads(line), id=f"{record.stem[-7:]} {run['line']}")
    for record in sorted((TESTS / "data").glob("runs-of-*.jsonl"))
    for line in record.read_text(encoding="utf-8").splitlines()
]

# The width equals tol on paper after three iterations. That release did a fourth.
CORRECTED = {"run 'x^3 - 2x - 5' 2 3 --root --tol 1e-3 -m incremental": {"iterations": 3}}

pytestmark = pytest.mark.parametrize("run", RUNS)


@pytest.fixture(autouse=True)
def example_files(private_folders, run):
    if "docs/examples" in run["line"]:
        shutil.copytree(TESTS.parent / "docs" / "examples", "docs/examples")


def test_the_json_keeps_every_figure(cli, run):
    done = cli(run["line"], "--format", "json")
    assert done.code == run["exit"]
    if corrected := CORRECTED.get(run["line"]):
        assert kept(corrected, done.json["result"]) == corrected
    else:
        assert kept(run["json"], figures(done.json)) == run["json"]


def test_the_csv_keeps_every_column_in_its_place(cli, run):
    old = columns(run["csv"])
    assert columns(cli(run["line"], "--format", "csv").out)[: len(old)] == old
