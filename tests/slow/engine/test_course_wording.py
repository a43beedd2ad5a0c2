"""Exercises as courses word them."""

from screen import after, enter, sea, showing, synchronous


@synchronous
async def test_the_editor_takes_constants_and_iterations_and_they_are_saved(cli):
    async with showing(sea(), (120, 36)) as pilot:
        assert "let k=" in await after(pilot, "e", *"x^3 = k")
        await after(pilot, *["down"] * 7, "2", *["down"] * 5, *"k=2", "enter")
        assert "The end: done" in await after(pilot, "end")
        await after(pilot, "m")
        assert "False position · root · 2 iterations" in await enter(pilot, "regula")
        await after(pilot, "s", "enter")
    problem = cli("problem.toml --format json").json["problem"]
    assert (problem["let"], problem["iterations"]) == ({"k": 2}, 2)
