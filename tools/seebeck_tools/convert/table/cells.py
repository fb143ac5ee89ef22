"""Many cells kept as one text, so that numpy can read their numbers with no object for each."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seebeck_tools.reference.arrays import Floats

END = "\x1f"  # ASCII's unit separator
_MOST_CHARACTERS = 15  # so that the digits make a whole number that a float holds exactly
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_MOST_CHARACTERS)])


@dataclass(frozen=True)
class Cells:
    text: str
    codes: NDArray[np.uint8]  # one for each character of the text
    starts: NDArray[np.intp]
    ends: NDArray[np.intp]

    @classmethod
    def of(cls, text: str) -> "Cells":
        """From a text with `END` after each cell."""
        codes = np.frombuffer(text.encode("ascii", "replace"), np.uint8)
        ends = np.flatnonzero(codes == ord(END))
        return cls(text, codes, np.append(0, ends[:-1] + 1), ends)

    def __getitem__(self, which: slice | NDArray[np.intp]) -> "Cells":
        return Cells(self.text, self.codes, self.starts[which], self.ends[which])

    def texts(self) -> list[str]:
        spans = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [self.text[start:end] for start, end in spans]

    def plain_numbers(self, decimal_marks: str) -> Floats:
        """Just what `float` gives, for cells like `-4.096`. For any other, NaN."""
        lengths = self.ends - self.starts
        places = np.arange(lengths.max().clip(1, _MOST_CHARACTERS))[:, None]
        codes = self.codes.take(self.starts + places, mode="clip") * (places < lengths)
        digits = codes - np.uint8(ord("0"))
        is_digit = digits < 10
        is_mark = (codes == ord(decimal_marks[0])) | (codes == ord(decimal_marks[-1]))
        whole = np.zeros(len(lengths))
        decimals, marks = np.zeros((2, len(lengths)), np.uint8)
        for place in range(len(places)):
            whole *= is_digit[place] * np.uint8(9) + np.uint8(1)
            whole += digits[place] * is_digit[place]
            marks += is_mark[place]
            decimals += is_digit[place] * marks
        is_negative = codes[0] == ord("-")
        figures = is_digit.sum(axis=0, dtype=np.uint8)
        known = figures + marks + (is_negative | (codes[0] == ord("+")))
        numbers = whole / _POWERS_OF_TEN.take(decimals, mode="clip")
        numbers[is_negative] *= -1
        return np.where((known == lengths) & (figures > 0) & (marks <= 1), numbers, np.nan)
