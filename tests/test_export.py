import re
import subprocess
from pathlib import Path

import pytest

from tracer.export.document import Cell, Format, Paragraph, Report, Table, number
from tracer.export.render import render

HOSTILE = "=SUM(A1) \\input{x} $^_&%#~ *bold* [link](x) <b>|"


def rendered(form, *blocks):
    return render(Report(lambda: blocks, dict), form)


def test_csv_text_is_never_a_spreadsheet_formula():
    table = Table(["text", "x"], [[Cell("=1+1"), number(-0.5)]])
    assert rendered(Format.CSV, table) == "text,x\n'=1+1,-0.5\n"


def test_latex_text_is_never_a_command():
    assert "\\input" not in rendered(Format.LATEX, Paragraph(HOSTILE))


def test_markdown_text_is_never_markup():
    text = rendered(Format.MARKDOWN, Paragraph(f"# {HOSTILE}"))
    assert not re.search(r"(?<!\\)[*\[<|]|^#", text)


def test_a_markdown_trace_is_a_table(cli):
    out = cli("run |x| --interval -1 2 -m golden --format markdown").out
    rows = [line for line in out.splitlines() if line.startswith("| ")]
    assert len({row.count("|") for row in rows}) == 1
    assert "ratio" in rows[0]


def test_latex_has_real_fractions_and_keeps_the_sign_of_an_exponent(cli):
    out = cli("run 'x^2 = 2' --start 1 -m newton --explain --format latex").out
    assert r"x - \frac{f(x)}{f'(x)}" in out
    assert r"= 1.5 - \frac{0.25}{3}" in out
    cells = rendered(Format.LATEX, Table(["x"], [[number(2e-5)], [number(3e20)]]))
    assert r"$2 \cdot 10^{-5}$" in cells
    assert r"$3 \cdot 10^{20}$" in cells
    assert "x${}^{-5}$" in rendered(Format.LATEX, Paragraph("x⁻⁵"))


def test_latex_keeps_a_flags_hyphens_and_no_dot_that_could_mean_times():
    assert rendered(Format.LATEX, Paragraph("x · --goal")) == "x; -{}-goal\n"


def test_latex_says_which_letters_it_cannot_write(cli):
    for title, said in (("Лаба", "letters such as Л, а and б are written as ?"), ("Müller?", "")):
        Path("s.toml").write_text(f'title="{title}"\nformula="x^2"\ninterval=[-1,2]', "utf-8")
        err = cli("play s.toml --format latex").err
        assert said in err if said else not err


def test_a_comparison_says_what_its_warnings_and_failures_mean(cli):
    out = cli("compare 'x^3 - 3x' -3 3 -m golden -m newton --format markdown").out
    assert "not-global, as said of golden: f(−3) = −18 is lower" in out
    assert ", as said of newton: " in out  # it starts where f″ is 0


def test_a_run_that_flies_off_is_printed_with_the_usual_digits(cli):
    assert " -1.69408 " in cli("newton 'atan x = 0' --start 1.5").out  # 1.5 − 3.25·atan 1.5


@pytest.fixture
def compiled(installed):
    pdflatex = installed("pdflatex")

    def run(name):
        command = [pdflatex, "-halt-on-error", "-interaction=nonstopmode", name]
        done = subprocess.run(command, capture_output=True, errors="replace", check=False)
        assert done.returncode == 0, done.stdout[-600:]
        return done.stdout

    return run


def test_an_assignment_compiles_to_its_tables_and_plots(cli, compiled, installed):
    assert cli("play assignment-e --output 'lab 1.2_é.tex'") == (0, "", "")
    Path("lab 1.2_é.tex").rename("e.tex")
    compiled("e.tex")
    text = subprocess.check_output([installed("pdftotext"), "e.pdf", "-"], text=True)
    for words in ("Part 5 of 5", "new width", "bracket after each step", "ternary", "maximum"):
        assert words in text


def test_a_worksheets_problem_is_on_the_page_of_its_table(cli, compiled, installed):
    cli("worksheet -m golden --seed 1 --count 6 --part sheet --output w.tex")
    compiled("w.tex")
    pages = subprocess.check_output([installed("pdftotext"), "w.pdf", "-"], text=True).split("\f")
    assert [page.count("Problem") for page in pages] == [page.count("f(p)\n") for page in pages]


def test_latex_compiles(cli, compiled):
    lines = [
        "run 'sqrt|x - 1| + x^2/e^sin(pi x) + 1e-9' --interval -1 2 --tol 1e-12 --explain",
        "compare x^2 --interval -1 2",
        "extrema 'sin x' --interval 0 9",
        "methods --all",
        "play tour",
        "run x^2+4/x --interval 0.5 3 -m powell --explain",
    ]
    pieces = [cli(line, "--format", "latex").out for line in lines]
    pieces.append(rendered(Format.LATEX, Paragraph(HOSTILE)))
    pasted = "\n".join([r"\documentclass{article}\begin{document}", *pieces, r"\end{document}"])
    for source in (pasted, cli("worksheet -m brent --seed 1 --format latex").out):
        Path("out.tex").write_text(source, encoding="ascii")
        assert "Output written on out.pdf" in compiled("out.tex")
