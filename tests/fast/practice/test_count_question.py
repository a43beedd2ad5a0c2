"""The question on how many iterations a steady method needs."""

import tracer
from tracer.practice.step_questions import questions


def test_a_count_that_is_one_off_gets_the_cause_for_that_side():
    trace = tracer.trace("x^2 = 2", interval=(1, 2), method="bisection", tol=1e-3)
    [question] = [q for q in questions(trace, 1) if q.topic == "count"]
    assert question.accepts("10")  # 2⁹ < 1000 ≤ 2¹⁰
    assert "rounded down" in question.likely_cause("9")
    assert "the start was counted" in question.likely_cause("11")
