"""The quiz works in the smallest terminal that the main screen works in."""

import pytest
from screen import after, sea, showing, synchronous


@pytest.mark.parametrize(("height", "is_refused"), [(16, False), (15, True)])
@synchronous
async def test_the_quiz_needs_sixteen_rows(height, is_refused):
    async with showing(sea(), (60, height)) as pilot:
        assert ("too small" in await after(pilot, "t")) == is_refused
