"""The sign of life, as a screen holds its last picture for as long as it has power."""

from seebeck.compat import const
from seebeck.instrument.outputs.display.canvas import WIDTH, Label, Zone
from seebeck.instrument.outputs.display.font import CORNERS

LEFT = const(105)


class Heartbeat(Zone):
    """A square that goes round, a step each frame."""

    holds_numbers = False

    def __init__(self, page: int, pages: int) -> None:
        super().__init__(LEFT, WIDTH, page, pages, Label(LEFT, page, 3, pages))

    def write(self, frame: int) -> None:
        self.labels[0].add(CORNERS[frame % len(CORNERS)])
