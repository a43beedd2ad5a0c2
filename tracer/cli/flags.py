"""The arguments and flags that commands share."""

from typing import Annotated

from typer import Argument, Option

Formula = Annotated[str, Argument(metavar="FORMULA", help="As you would write it: 'x^2 - sin x'.")]
Interval = Annotated[tuple[str, str] | None, Option(metavar="A B", help="Where to look.")]
Bracket = Annotated[
    tuple[str, str, str] | None, Option(metavar="A B C", help="Three points, with f(B) the best.")
]
Start = Annotated[list[str] | None, Option(metavar="X", help="A starting point; may repeat.")]
Method = Annotated[
    str | None,
    Option("--method", "-m", metavar="NAME", help="See `tracer methods`. Default: brent."),
]
Goal = Annotated[str | None, Option(metavar="min|max|root", help="What to find.")]
Tol = Annotated[str | None, Option(metavar="T", help="The tolerance. Default: 1e-5.")]
MaxIter = Annotated[str | None, Option(metavar="N", help="The most iterations. Default: 500.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="A method's option; may repeat.")
]
Format = Annotated[
    str | None,
    Option("--format", metavar="FORMAT", help="Print as table, json, csv, markdown or latex."),
]
Ascii = Annotated[bool, Option("--ascii", help="Use ASCII characters only.")]
