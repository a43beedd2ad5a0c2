"""The one score by which marking chooses between hypotheses.

A hypothesis earns the digits of the student's that it explains. It pays for each thing that it has
to assume: about the digits that could be matched by luck, among so many choices.
"""

MISTAKE = 3.0  # an iteration is wrong; its wrong cells earn nothing, too
UNNAMED_COLUMN = 2.0  # a column is one of about a hundred quantities, and no heading says which
OVERRULED_HEADING = 4.0  # a column is not what its heading suggests
COMBINATION = 3.0  # a column is one of about a thousand combinations of other columns
SETTING = 2.0  # a start, a gap or a plan that was left open is not the default
OTHER_PROBLEM = MISTAKE  # the student solved another problem than the one given
# A column with few digits can never pay in full. If it fits throughout, it still earns a little.
MOST_OF_COLUMN = 0.9

LEAST_SCORE = 2.0  # a reading that earns less, before its mistakes, cannot accuse anyone
