"""What ASTM E230/E230M says of the wire itself: Tables 1 to 6. And IEC 60584's, second-hand."""

from dataclasses import dataclass

from seebeck_tools.reference.curves import Curve


@dataclass(frozen=True)
class Tolerance:
    """The greater of the two figures holds; or their sum, if the percentage is of an excess."""

    low_celsius: float
    high_celsius: float
    celsius: float
    percent: float
    note: str = ""
    excess_over_celsius: float | None = None

    def at(self, celsius: float) -> float:
        if self.excess_over_celsius is not None:
            return self.celsius + self.percent * max(0, celsius - self.excess_over_celsius) / 100
        return max(self.celsius, self.percent * abs(celsius) / 100)


_ORDERED = "only for wire ordered for use below 0 °C"
_SUGGESTED = "only suggested, and " + _ORDERED
_K_AND_N = Tolerance(0, 1260, 2.2, 0.75)
STANDARD_TOLERANCES = {
    "B": [Tolerance(600, 1700, 0, 0.5)],
    "C": [Tolerance(0, 2315, 4.4, 1)],
    "E": [Tolerance(0, 870, 1.7, 0.5), Tolerance(-200, 0, 1.7, 1, _ORDERED)],
    "J": [Tolerance(0, 760, 2.2, 0.75)],
    "K": [_K_AND_N, Tolerance(-200, 0, 2.2, 2, _ORDERED)],
    "N": [_K_AND_N],
    **{letter: [Tolerance(0, 1480, 1.5, 0.25)] for letter in "RS"},
    "T": [Tolerance(0, 370, 1.0, 0.75), Tolerance(-200, 0, 1.0, 1.5, _ORDERED)],
}
SPECIAL_TOLERANCES = {
    "B": [Tolerance(600, 1700, 0, 0.25)],
    "C": [],
    "E": [Tolerance(0, 870, 1.0, 0.4), Tolerance(-200, 0, 1.0, 0.5, _SUGGESTED)],
    "J": [Tolerance(0, 760, 1.1, 0.4)],
    **{letter: [Tolerance(0, 1260, 1.1, 0.4)] for letter in "KN"},
    **{letter: [Tolerance(0, 1480, 0.6, 0.1)] for letter in "RS"},
    "T": [Tolerance(0, 370, 0.5, 0.4), Tolerance(-200, 0, 0.5, 0.8, _SUGGESTED)],
}
# From makers' tables that agree with each other. They disagree on class 3, which is left out.
IEC_CLASS_1 = {
    "E": [Tolerance(-40, 800, 1.5, 0.4)],
    "J": [Tolerance(-40, 750, 1.5, 0.4)],
    **{letter: [Tolerance(-40, 1000, 1.5, 0.4)] for letter in "KN"},
    **{letter: [Tolerance(0, 1600, 1.0, 0.3, excess_over_celsius=1100)] for letter in "RS"},
    "T": [Tolerance(-40, 350, 0.5, 0.4)],
}
IEC_CLASS_2 = {
    "B": [Tolerance(600, 1700, 1.5, 0.25)],
    "E": [Tolerance(-40, 900, 2.5, 0.75)],
    "J": [Tolerance(-40, 750, 2.5, 0.75)],
    **{letter: [Tolerance(-40, 1200, 2.5, 0.75)] for letter in "KN"},
    **{letter: [Tolerance(0, 1600, 1.5, 0.25)] for letter in "RS"},
    "T": [Tolerance(-40, 350, 1.0, 0.75)],
}
EXTENSION_WIRE = {
    "B": "BX ±4.2 °C from 0 to 200 °C; plain copper ±3.7 °C from 0 to 100 °C; no special grade",
    "C": "CX ±0.110 mV from 0 to 200 °C; no special grade",
    "E": "EX ±1.7 °C, special ±1.0 °C, from 0 to 200 °C",
    **{letter: f"{letter}X ±2.2 °C, special ±1.1 °C, from 0 to 200 °C" for letter in "JKN"},
    **{letter: f"{letter}X ±5 °C from 0 to 200 °C; no special grade" for letter in "RS"},
    "T": "TX ±1.0 °C, special ±0.5 °C, from -60 to 100 °C",
}
ALLOYS = {
    "B": ("Pt-30 % Rh", "Pt-6 % Rh"),
    "C": ("W-5 % Re", "W-26 % Re"),
    "E": ("Ni-10 % Cr", "Cu-45 % Ni"),
    "J": ("Fe", "Cu-45 % Ni"),
    "K": ("Ni-10 % Cr", "Ni-5 % (Al, Si)"),
    "N": ("Ni-14 % Cr-1.5 % Si", "Ni-4.5 % Si-0.1 % Mg"),
    "R": ("Pt-13 % Rh", "Pt"),
    "S": ("Pt-10 % Rh", "Pt"),
    "T": ("Cu", "Cu-45 % Ni"),
    # ASTM E1751's.
    "G": ("W", "W-26 % Re"),
    "P": ("Pd-31 % Pt-14 % Au", "Au-35 % Pd"),
    "M": ("Ni-18 % Mo", "Ni-0.8 % Co"),
    "AuFe": ("Ni-10 % Cr", "Au-0.07 atom % Fe"),
    "PtMo": ("Pt-5 % Mo", "Pt-0.1 % Mo"),
    "PtRh": ("Pt-40 % Rh", "Pt-20 % Rh"),
    "IrRh": ("Ir-40 % Rh", "Ir"),
    "AuPt": ("Au", "Pt"),
    "PtPd": ("Pt", "Pd"),
}
# The positive conductor, and the jacket of extension wire. The negative is always red.
US_COLOURS = {
    "B": ("gray", "gray"),
    "C": ("green", "red"),
    "E": ("purple", "purple"),
    "J": ("white", "black"),
    "K": ("yellow", "yellow"),
    "N": ("orange", "orange"),
    **dict.fromkeys("RS", ("black", "green")),
    "T": ("blue", "blue"),
}
# The positive conductor and the jacket, from makers' tables. The negative is always white.
IEC_COLOURS = {
    "B": "grey",
    "E": "violet",
    "J": "black",
    "K": "green",
    "N": "pink",
    **dict.fromkeys("RS", "orange"),
    "T": "brown",
}
HAS_THERMOCOUPLE_GRADE_JACKET = "EJKNT"
MILLIMETRES_OF_AWG = {8: 3.25, 14: 1.63, 20: 0.81, 24: 0.51, 28: 0.33, 30: 0.25}
# Suggested for protected thermocouples, by AWG: °C, and the standard's own rounding in °F.
UPPER_LIMITS = {
    "B": {24: (1700, 3100)},
    "C": {24: (2315, 4200)},
    "E": {
        8: (870, 1600),
        14: (650, 1200),
        20: (540, 1000),
        24: (430, 800),
        28: (430, 800),
        30: (370, 700),
    },
    "J": {
        8: (760, 1400),
        14: (590, 1100),
        20: (480, 900),
        24: (370, 700),
        28: (370, 700),
        30: (320, 600),
    },
    **{
        letter: {
            8: (1260, 2300),
            14: (1090, 2000),
            20: (980, 1800),
            24: (870, 1600),
            28: (870, 1600),
            30: (760, 1400),
        }
        for letter in "KN"
    },
    **{letter: {24: (1480, 2700)} for letter in "RS"},
    "T": {14: (370, 700), 20: (260, 500), 24: (200, 400), 28: (200, 400), 30: (150, 300)},
}
NOTES = {
    "B": "The voltage turns back below 42 °C, so temperatures are read from 50 °C up.",
    "C": "It must be kept from oxygen.",
    "E": "Mineral-insulated, metal-sheathed probes have a standard tolerance of ±2.2 °C or "
    "0.75 % from 0 to 870 °C, and ±2.2 °C or 2 % from -200 to 0 °C.",
    "K": "Each leg, KP and KN, has half the tolerance, in millivolts.",
    "G": "G is a trade name.",
    "P": "P is a trade name.",
    "M": "M is a trade name. GOST's type M is another alloy, with another curve.",
    "PtRh": "Near 0 °C the voltage barely changes, so a microvolt is worth degrees.",
}


def tolerance_at(tolerances: list[Tolerance], celsius: float) -> Tolerance | None:
    return next((t for t in tolerances if t.low_celsius <= celsius <= t.high_celsius), None)


def lead_colours(letter: str) -> str:
    """Such as "US + yellow, - red; IEC + green, - white". Empty for a type with no colour code."""
    codes = [f"US + {US_COLOURS[letter][0]}, - red"] if letter in US_COLOURS else []
    codes += [f"IEC + {IEC_COLOURS[letter]}, - white"] if letter in IEC_COLOURS else []
    return "; ".join(codes)


def typical_celsius(curve: Curve) -> int:
    """Where to quote a type's figures, when nobody says."""
    if curve.high_celsius < 100:
        return round(sum(curve.inverse_span) / 2)
    return 1000 if curve.high_celsius >= 1500 else 100
