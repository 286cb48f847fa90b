"""Divides the plane into *cells*, one for each task, which hold about equally many vertices.

A cell is halved by an upright or a level line, and its halves are again. Each point is in exactly one cell, and cells
with close numbers are close together. Where the lines lie decides only the balance, never the result.

    +-----+--+--+
    |  1  |  |  |
    +-----+ 2| 3|
    |  0  |  |  |
    +-----+--+--+
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._ragged import Floats, Integers

#: A feature counts as at most so many bytes. A larger one is likely to lie in many cells, and not only at its centre.
HEAVIEST = 16_384


def centres(boxes: Floats) -> Floats:
    """The middle of each box. That of an empty geometry is put at the origin."""
    return np.nan_to_num(boxes[:, :2] / 2 + boxes[:, 2:] / 2)


def sample(boxes: Floats, sizes: Integers, count: int) -> Floats:
    """At most ``count`` rows of x, y and weight, which are spread like the bytes of the features."""
    weights = np.minimum(sizes, HEAVIEST).astype(float)
    if len(weights) <= count:
        return np.column_stack([centres(boxes), weights])
    drawn = np.random.default_rng(0).choice(len(weights), count, p=weights / weights.sum())
    return np.column_stack([centres(boxes[drawn]), np.full(count, weights.sum() / count)])


@dataclass(frozen=True)
class Cells:
    """One cell, or two ``halves``, of which the second starts ``at`` a value on an ``axis``."""

    first: int
    halves: tuple[Cells, Cells] | None = None
    axis: int = 0
    at: float = 0.0

    @staticmethod
    def balanced(samples: Floats, count: int, first: int = 0) -> Cells:
        """So many cells, numbered from ``first``. Some go unused if there are too few samples."""
        if count == 1 or len(samples) < 2:
            return Cells(first)
        axis, lower = int(np.ptp(samples[:, :2] / 2, axis=0).argmax()), count // 2
        samples = samples[samples[:, axis].argsort()]
        ends = samples[:, 2].cumsum()
        cut = min(int(ends.searchsorted(ends[-1] * lower / count)) + 1, len(samples) - 1)
        halves = (
            Cells.balanced(samples[:cut], lower, first),
            Cells.balanced(samples[cut:], count - lower, first + lower),
        )
        return Cells(first, halves, axis, float(samples[cut, axis]))

    def met_by(self, boxes: Floats, rows: Integers | None = None) -> Iterator[tuple[int, Integers]]:
        """Each cell that some boxes meet, with the rows of those."""
        rows = np.arange(len(boxes), dtype=np.int64) if rows is None else rows
        if len(rows) == 0:
            return
        if self.halves is None:
            yield self.first, rows
        else:
            yield from self.halves[0].met_by(boxes, rows[boxes[rows, self.axis] < self.at])
            yield from self.halves[1].met_by(boxes, rows[boxes[rows, self.axis + 2] >= self.at])

    def holding(self, points: Floats) -> Integers:
        """The cell of each point."""
        cells = np.empty(len(points), np.int64)
        for cell, rows in self.met_by(np.hstack([points, points])):
            cells[rows] = cell
        return cells

    def are_crossed_by(self, boxes: Floats) -> np.typing.NDArray[np.bool_]:
        """Whether each box meets more than one cell."""
        return np.not_equal(self.holding(boxes[:, :2]), self.holding(boxes[:, 2:]))
