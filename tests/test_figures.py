"""Figures for print, and the files that --figure, --output and the screen write."""

import math
import os
import re
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from screen import after, showing, synchronous

import tracer
from tracer.engine.pose import Request
from tracer.export.illustrations import picture_of
from tracer.figures import figure
from tracer.figures.style import LINES
from tracer.pictures.panels import Picture
from tracer.pictures.step import pictured, step_panels, whole_range
from tracer.scenario.library import find_scenario
from tracer.scenario.perform import perform
from tracer.study.compare import compare
from tracer.study.extrema import find_extrema

RUN = "x^2+4/x 0.5 3 -m golden --iterations 3"


def drawn(axes, name):
    [line] = (line for line in axes.get_lines() if line.get_label().startswith(name))
    return line.get_xydata()


def words(sheet):
    return " ".join(text.get_text() for text in sheet.findobj(Text))


def assert_legible(sheet):
    """No two texts overlap, and none leaves the sheet."""
    sheet.draw_without_rendering()
    texts = [*sheet.texts]
    for axes in sheet.axes:
        texts += [*axes.texts, *(axes.get_legend().texts if axes.get_legend() else ())]
        for axis, (low, high) in (
            (axes.xaxis, axes.get_xlim()),
            (axes.yaxis, sorted(axes.get_ylim())),
        ):
            texts += [
                axis.label,
                *(t.label1 for t in axis.get_major_ticks() if low <= t.get_loc() <= high),
            ]
    boxes = [
        (text.get_text(), Text.get_window_extent(text).padded(-1))
        for text in texts
        if text.get_text() and text.get_visible()
    ]
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    assert [
        t
        for t, box in boxes
        if not (sheet.bbox.contains(*box.min) and sheet.bbox.contains(*box.max))
    ] == []


def test_a_runs_figure_has_its_curve_points_answer_and_brackets():
    sheet = tracer.trace("x^2 = 3", interval=(1, 2), method="bisection", iterations=3).figure()
    graph, bars = sheet.axes
    assert isinstance(sheet, Figure)
    xs, ys = drawn(graph, "f(x)").T
    assert ys == pytest.approx(xs**2 - 3)
    assert sorted(drawn(graph, "point")[:, 0]) == pytest.approx([1, 1.5, 1.625, 1.75, 2])
    assert drawn(graph, "answer: x = 1.625")[0] == pytest.approx([1.625, 1.625**2 - 3])
    brackets = np.array([line.get_xdata() for line in bars.get_lines()[:4]])
    assert brackets == pytest.approx(np.array([[1, 2], [1.5, 2], [1.5, 1.75], [1.625, 1.75]]))
    assert (graph.get_ylabel(), bars.get_xlabel(), bars.get_ylabel()) == ("f(x)", "x", "step")
    assert "$f(x) = x^{2} - 3$" in words(sheet)


def test_a_fixed_points_figure_is_the_cobweb():
    [axes] = tracer.trace("x = cos x", start=1, method="fixed-point").figure().axes
    c = math.cos(1)
    assert drawn(axes, "steps")[:5] == pytest.approx(
        np.array([(1, 1), (1, c), (c, c), (c, c), (c, math.cos(c))])
    )
    assert np.equal(*drawn(axes, "y = x").T).all()


def test_a_figure_shows_no_answer_where_there_is_none_and_carries_warnings():
    lost = words(tracer.trace("atan x = 0", start=2, method="newton").figure())
    assert ("No answer (diverged)" in lost, "answer: " in lost) == (True, False)
    local = tracer.trace("x^2 e^sin(x)", interval=(1, 12), method="golden")
    assert "Warning, not-global" in words(local.figure())


def test_a_comparisons_figure_has_errors_values_and_who_failed():
    request = Request("(x - 1)^2", interval=(0, 4))
    errors, values, _ = figure(picture_of(compare(request, ["newton", "ternary"]))).axes
    assert (errors.get_xlabel(), values.get_xlabel()) == (
        "calls of f and its derivatives",
        "iteration",
    )
    assert drawn(values, "newton")[:2] == pytest.approx(np.array([[0, 1], [1, 0]]))
    ticks = dict(zip(errors.get_yticks(), errors.get_yticklabels(), strict=True))
    assert ticks[drawn(errors, "newton")[-1, 1]].get_text() == "0"  # an exact answer is not lost
    stalled = compare(Request("x^4 - 12x^3 + x + 4", interval=(-2, 2)), ["newton", "golden"])
    assert "No answer: newton." in words(figure(picture_of(stalled)))


def test_a_sweeps_figure_counts_the_halvings():
    sweep = compare(Request("x^2 = 2", interval=(1, 2)), ["bisection"], sweep=True)
    iterations, _ = figure(picture_of(sweep)).axes
    halvings = [[n, math.ceil(n * math.log2(10))] for n in range(1, 9)]
    assert drawn(iterations, "bisection") == pytest.approx(np.array(halvings))


def test_each_extremum_is_marked():
    [axes] = figure(picture_of(find_extrema(Request("sin x", interval=(0, 9))))).axes
    assert drawn(axes, "maximum")[:, 0] == pytest.approx([math.pi / 2, 5 * math.pi / 2])
    assert drawn(axes, "minimum")[0] == pytest.approx([3 * math.pi / 2, -1])
    assert sorted(text.get_text() for text in axes.texts) == ["1.571", "4.712", "7.854"]


def test_lines_differ_without_their_colours():
    assert (
        len({look["marker"] for look in LINES}) == len({look["linestyle"] for look in LINES}) == 6
    )


@pytest.mark.parametrize(("name", "part"), [("a", 0), ("b", 0), ("c", 3), ("d", 5), ("e", 3)])
def test_no_labels_overlap_in_the_assignments(name, part):
    assert_legible(figure(picture_of(perform(find_scenario(f"assignment-{name}"))[part].subject)))


def test_deep_in_a_zoom_every_point_is_still_named_and_the_axis_says_its_offset():
    run = tracer.trace("x^2 + 4/x", interval=(0.5, 3))
    step = pictured(run, len(run.steps) - 2)
    sheet = figure(Picture(step_panels(step, whole_range(run), True)))
    assert_legible(sheet)
    names = ", ".join(text.get_text() for text in sheet.axes[0].texts).split(", ")
    assert sorted(names) == sorted(dict(step.move.points))
    offset = float(sheet.axes[1].get_xlabel().removeprefix("x − "))
    assert offset + drawn(sheet.axes[0], "new")[0, 0] == pytest.approx(step.u, abs=1e-12)


@pytest.mark.parametrize(
    "formula", ["x^2 if x <= 1 else |sin(x°)| + sqrt(x)!", "erfc(x) + x^(1/3) + 1e-9 (x != 2)"]
)
def test_the_formula_is_typeset(formula):
    [title, *_] = tracer.trace(formula, interval=(0, 2)).figure().texts
    assert (title.get_parse_math(), title.get_text()[:7]) == (True, "$f(x) =")


def test_a_functions_name_stays_text():
    def f(x):
        return x * x

    f.__name__ = r"$\frac{<b>$"
    run = tracer.trace(f, interval=(-1, 2))
    assert_legible(run.figure())
    assert f.__name__ in words(run.figure())
    assert "<b>" not in run._repr_html_()


def test_a_notebook_shows_the_table_the_verdict_and_the_figure():
    run = tracer.trace("x^2 = 3", interval=(1, 2), method="bisection", iterations=3)
    assert isinstance(run, tracer.Trace)
    cell = run._repr_html_()
    assert re.search("(?s)<td>1.75</td>.*done: 3 iterations.*<img src=.data:image/svg", cell)
    assert run.figure()._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "name", "start"),
    [
        (RUN, "a.PNG", b"\x89PNG"),
        ("extrema 'sin x' 0 7", "a.pdf", b"%PDF"),
        ("compare x^2 -1 2 -m golden", "a.svg", b"<?xml"),
    ],
)
def test_figure_writes_the_file_and_prints_the_report(cli, line, name, start):
    done = cli(f"{line} --figure {name}")
    assert (done.code, done.err, done.out[:6]) == (0, "", "f(x) =")
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "form"), [("a.txt", "table"), ("a.csv", "csv"), ("A.JSON", "json")]
)
def test_the_suffix_gives_the_format(cli, name, form):
    assert cli(f"{RUN} --output {name}") == (0, "", "")
    assert Path(name).read_text(encoding="utf-8") == cli(f"{RUN} --format {form}").out


def test_markdown_links_figures_that_lie_beside_it(cli):
    Path("lab").mkdir()
    for name in ("отчёт (1)", "лаба (1)"):
        cli(f"{RUN} --output", f"lab/{name}.md")
    pages = (page.read_text(encoding="utf-8") for page in Path("lab").glob("*.md"))
    links = {re.search(r"!\[.+\]\(([\w.-]+)\)", page)[1] for page in pages}
    assert [Path("lab", link).read_bytes()[:4] for link in links] == [b"\x89PNG"] * 2


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--figure a.jpg", "ends in .png, .svg or .pdf"),
        ("--output a.png", "use --figure a.png"),
        ("--output a.docx", "gives no format"),
        ("--output nowhere/a.md", "in a folder that exists"),
    ],
)
def test_a_bad_destination_is_refused_before_anything_is_written(cli, flags, said):
    done = cli(f"{RUN} {flags}")
    assert (done.code, done.out, said in done.err, os.listdir()) == (2, "", True, [])  # noqa: PTH208


def test_output_never_replaces_the_students_table(cli):
    Path("mine.csv").write_text("a,b\n0,2\n")
    assert "mine.csv is your table" in cli("check mine.csv x^2 0 2 --output ./mine.csv").err
    assert Path("mine.csv").read_text() == "a,b\n0,2\n"


def test_a_failed_write_leaves_the_old_file_whole(cli, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("a.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    done = cli(f"{RUN} --output a.json")
    assert (done.code, done.err) == (3, "tracer: Cannot write a.json: no space left on device.\n")
    assert [(file.name, file.read_text()) for file in Path().iterdir()] == [("a.json", "old")]


def test_a_run_without_an_answer_says_so_although_it_goes_to_a_file(cli):
    done = cli("'atan x = 0' --start 2 -m newton --output a.txt")
    assert (done.code, done.err.partition(":")[0]) == (1, "diverged")


def test_only_a_figure_loads_matplotlib():
    script = (
        "import sys, tracer, tracer.tui.app, tracer.tui.commands\n"
        "from tracer.cli import dispatch\n"
        "tracer.trace('x^2', interval=(-1, 2))\n"
        "for line in 'x^2 -1 2 --output a.csv', 'compare x^2 -1 2 -m golden', 'play tour', "
        "'methods --format html', 'x^2 -1 2 --figure a.pdf':\n"
        "    print('matplotlib' in sys.modules, file=sys.stderr); dispatch(line.split())\n"
        "print('matplotlib' in sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stderr.split() == [b"False"] * 5 + [b"True"]


@synchronous
async def test_w_saves_the_present_chart():
    run = tracer.trace("x^2 = 2", start=1, method="newton")
    async with showing(run) as pilot:
        assert "This chart" in await after(pilot, "right", "right", "w")
        await after(pilot, *"svg", "enter")
        assert "Saved chart.svg" in await after(pilot, "enter")
    saved = Path("chart.svg").read_text(encoding="utf-8")
    assert ("<!-- Step 2. Newton" in saved, "<!-- tangent -->" in saved) == (True, True)
