"""Runs the grammar over a formula's tokens."""

from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedToken

from tracer.core.errors import InputError
from tracer.core.text import quoted
from tracer.formula.reader import Reader, Reading
from tracer.formula.source import Source
from tracer.formula.tokens import Word, tokenize


@cache
def _grammar() -> Lark:
    """Lark keeps its tables beside the bytecode, and builds them anew if they are stale or lost."""
    file = Path(__file__).with_name("grammar.lark")
    tables = file.parent / "__pycache__" / "grammar.tables"
    return Lark(file.read_text(encoding="utf-8"), parser="lalr", lexer="basic", cache=str(tables))


def parse(typed: str) -> tuple[Reading, str]:
    """How `typed` reads, and the letter of its variable."""
    source = Source(typed)
    words, variable = tokenize(source)
    if not words:
        raise InputError("The formula is empty. Type one such as x^2 - sin x.", "formula")
    return _meaning(_syntax(source, words), words, Reader(source)), variable


def _syntax(source: Source, words: list[Word]) -> Tree[Token]:
    parser = _grammar().parse_interactive()
    for index, word in enumerate(words):
        try:
            parser.feed_token(Token(word.kind, word.text, start_pos=index))
        except UnexpectedToken as error:
            wanted = "an operator" if "ADD" in error.expected else "a value"
            if "NUMBER" in error.expected and "MULTIPLY" not in error.expected:
                wanted = "a number, the variable or a bracket"
            cause = f"unexpected {quoted(word.text)}; expected {wanted}."
            raise source.error(cause, word.start) from None
    try:
        tree: Tree[Token] = parser.feed_token(Token("$END", ""))
    except UnexpectedToken:
        cause = f"unexpected end; expected something after {quoted(words[-1].text)}."
        raise source.error(cause, len(source.text)) from None
    return tree


def _meaning(tree: Tree[Token], words: list[Word], reader: Reader) -> Reading:
    """Evaluates the tree from its leaves, without recursion: a long sum is a deep tree."""
    values: dict[int, Any] = {}
    for subtree in tree.iter_subtrees():
        children = [
            words[child.start_pos or 0] if isinstance(child, Token) else values.pop(id(child))
            for child in subtree.children
        ]
        values[id(subtree)] = getattr(reader, subtree.data)(*children)
    reading: Reading = values[id(tree)]
    return reading
