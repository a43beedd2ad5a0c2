"""A scenario's words reach the reader as they were written."""

from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from tracer.report.document import Format, Heading, Paragraph, Report
from tracer.report.formats.text import render
from tracer.scenario.read import parse_scenario

PROBLEM = 'formula = "x^2"\ninterval = [-1, 2]\n'
PIECES = [*">#-+*=_`~[]()<&|!\\.:1a \n\t", "    ", "\n\n", "---", "1.", "<b>", "&amp;", "```"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
@example(">1 is wrong")
@example("So:\n\n    x = 1")
@example("1.")
@example("Lab #")
def test_narration_stays_text_in_markdown(text):
    for block, own in (
        (Paragraph(text), {"p"}),
        (Paragraph(text, quoted=True), {"p", "blockquote"}),
        (Heading(text), {"h1"}),
    ):
        markdown = render(Report(lambda block=block: [block], dict), Format.MARKDOWN)
        tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(markdown)
        inline = [child for token in tokens for child in token.children or ()]
        assert {token.tag for token in tokens if token.type != "inline"} <= own
        assert {child.type for child in inline} <= {"text", "hardbreak"}
        assert "".join("".join(child.content for child in inline).split()) == "".join(text.split())


@pytest.mark.parametrize("text", [r"\theta", r"a \frac{1}{2} \beta", r"x \to \rho \neq \tan x"])
def test_a_backslash_lost_to_double_quotes_is_put_back(cli, text):
    Path("mine.toml").write_text(
        f'title = "{text}"\n{PROBLEM}[[note]]\nstep = 1\ntext = "{text}"\nask = "{text}"'
    )
    played = cli("mine.toml --format json").json
    assert played["title"] == text
    assert played["notes"] == [{"step": 1, "text": text, "ask": text}]


@pytest.mark.parametrize(
    ("written", "meant"),
    [(r"one\nu is new", "one\nu is new"), (r"a\tb\tonce", "a\tb\tonce"), ("a\theta", "a\theta")],
)
def test_a_tab_or_a_new_line_that_was_meant_stays(written, meant):
    assert parse_scenario(f'title = "{written}"\n{PROBLEM}', "mine.toml").title == meant
