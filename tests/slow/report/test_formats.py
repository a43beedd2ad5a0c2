import shutil
import subprocess
from pathlib import Path

import pytest

from tracer.report.document import Format, Paragraph, Report
from tracer.report.formats.text import render

HOSTILE = "=SUM(A1) \\input{x} $^_&%#~ *bold* [link](x) <b>|"


def rendered(form, *blocks):
    return render(Report(lambda: blocks, dict), form)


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
        Path("out.tex").write_text(source, encoding="utf-8")
        assert "Output written on out.pdf" in compiled("out.tex")


@pytest.mark.parametrize(
    ("title", "engine"), [("Złoty podział", "pdflatex"), ("Сечение", "xelatex")]
)
def test_a_whole_document_compiles_with_its_letters_and_fits_the_page(cli, title, engine):
    if not (shutil.which(engine) and shutil.which("pdftotext")):
        pytest.skip(f"needs {engine} and pdftotext")
    problem = 'formula="x^2 e^sin(x)"\ninterval=["-pi+1e-5","pi"]\nmethod="brent-simple"'
    notes = '[[note]]\nevent="end"\ntext="The end."'
    Path("s.toml").write_text(f'title="{title}"\n{problem}\n{notes}', "utf-8")
    cli("play s.toml --output s.tex")
    log = subprocess.run([engine, "-interaction=nonstopmode", "s.tex"], capture_output=True).stdout
    text = subprocess.run(["pdftotext", "s.pdf", "-"], capture_output=True).stdout.decode()
    assert (b"Overfull" in log, b"\n! " in log, text.count("new width")) == (False, False, 1)
    assert title[2:5] in text
