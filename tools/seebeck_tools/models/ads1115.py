"""TI ADS1115 (data sheet SBAS444D), and the converter that it shares with the ADS1118."""

from seebeck_tools.facts.ads1115 import FACTS
from seebeck_tools.models.base import ChipModel, I2cModel, clipped_code

_SAMPLES_A_SECOND = (8, 16, 32, 64, 128, 250, 475, 860)
_SAMPLES_A_SECOND_AT_12_BITS = (128, 250, 490, 920, 1600, 2400, 3300, 3300)
_RANGE_MILLIVOLTS = (6144, 4096, 2048, 1024, 512, 256, 256, 256)
_INPUT_OF_MUX = {0: 0, 3: 1}
_MID_SUPPLY_MILLIVOLTS = 1650.0
_WAKE_UP_MS = 0.025  # before a single shot, but not between continuous conversions


class Ads111x(ChipModel):
    FASTEST = 1 / 1.1
    config: int
    code: int
    has_12_bits = False  # an ADS1015 or ADS1018 under the other's marking
    unused_pin_millivolts = 3300.0

    def _configure(self, value: int) -> None:
        """A start is ignored during a conversion, which ends on the settings it began with."""
        self.config = value & 0x7FFF
        if not self.is_converting and (value & 0x8000 or not value & 0x0100):
            self._start(_WAKE_UP_MS)

    def _start(self, wake_up_ms: float = 0.0) -> None:
        config = self.config
        rates = _SAMPLES_A_SECOND_AT_12_BITS if self.has_12_bits else _SAMPLES_A_SECOND
        typical_ms = 1000 / rates[config >> 5 & 7]

        def finish(began_us: float) -> None:
            self.code = self._sample(config, began_us)
            if not self.config & 0x0100:
                self._start()

        self._convert(typical_ms + wake_up_ms, typical_ms / 0.9 + wake_up_ms, finish)

    def _sample(self, config: int, began_us: float) -> int:
        mux = config >> 12
        if mux >= 4:  # one pin against ground: the bias holds a floating probe at mid-supply
            junction = self.inputs.get(mux - 4 >> 1)
            millivolts = self.unused_pin_millivolts
            if junction:
                millivolts = 0.0 if junction.is_grounded else _MID_SUPPLY_MILLIVOLTS
        else:
            millivolts = self._input_millivolts(_INPUT_OF_MUX.get(mux), began_us)
        share = millivolts / _RANGE_MILLIVOLTS[config >> 9 & 7]
        if self.has_12_bits:
            return clipped_code(share * 2048, 12) << 4
        return clipped_code(share * 32768, 16)


class Model(Ads111x, I2cModel):
    FACTS = FACTS

    def _power_on(self) -> None:
        self.config, self.code = 0x0583, 0
        self._thresholds = {2: 0x8000, 3: 0x7FFF}

    def _size(self, register: int) -> int:
        return 2 if register < 4 else 0

    def _read_register(self, register: int) -> int:
        if register == 1:
            return self.config | (0 if self.is_converting else 0x8000)
        return self._thresholds.get(register, self.code)

    def _write_register(self, register: int, value: int) -> None:
        self._forbid(register == 0, "the conversion register is read-only")
        if register == 1:
            self._configure(value)
        else:
            self._thresholds[register] = value
