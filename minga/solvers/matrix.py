"""A linear model as plain lists, which is how a modelling library hands one to an engine."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Matrix:
    """A model to maximise. Its columns are the variables, and its rows the constraints."""

    lower: list[float]
    upper: list[float]
    is_integer: list[bool]
    costs: list[float]
    offset: float = 0.0
    """The objective's constant."""
    row_lower: list[float] = field(default_factory=list)
    row_upper: list[float] = field(default_factory=list)
    row_starts: list[int] = field(default_factory=lambda: [0])
    """Where each row begins in `columns` and `coefficients`, and where the last one ends."""
    columns: list[int] = field(default_factory=list)
    coefficients: list[float] = field(default_factory=list)

    def add_row(self, terms: Iterable[tuple[int, float]], lower: float, upper: float) -> None:
        """Keep a sum of terms, each a column and its coefficient, between two values."""
        for column, coefficient in terms:
            self.columns.append(column)
            self.coefficients.append(coefficient)
        self.row_starts.append(len(self.columns))
        self.row_lower.append(lower)
        self.row_upper.append(upper)
