"""`ADC`: an rp2's die sensor, and pins, which are ideal and span 0 to 3.3 V."""

from seebeck_tools.models import rp2_die
from seebeck_tools.simulator.machine.pins import Pin
from seebeck_tools.simulator.stand_ins import active

_FULL_SCALE_VOLTS, _TOP_CODE = 3.3, 4095
_RP2_PINS = (26, 27, 28, 29)


class ADC:
    CORE_TEMP = 4
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_12BIT = 12

    def __init__(self, channel: Pin | int | str, *, atten: int = ATTN_11DB) -> None:
        self._hardware = hardware = active()
        self.atten(atten)
        if not hardware.is_esp32 and channel == self.CORE_TEMP:
            self._code = self._die_code
            return
        if not hardware.is_esp32 and isinstance(channel, int) and 0 <= channel < len(_RP2_PINS):
            channel = _RP2_PINS[channel]
        self._pad, self._code = Pin(channel).pad, self._pin_code
        if not hardware.is_esp32 and self._pad.number not in _RP2_PINS:
            raise ValueError("Pin doesn't have ADC capabilities")

    def read_u16(self) -> int:
        code = self.read()
        return code << 4 | code >> 8

    def read(self) -> int:
        self._hardware.look()
        return self._code()

    def read_uv(self) -> int:
        return round(self.read() / _TOP_CODE * _FULL_SCALE_VOLTS * 1e6)

    def atten(self, attenuation: int) -> None:
        if attenuation != self.ATTN_11DB:
            raise ValueError("only ATTN_11DB is simulated")

    def width(self, bits: int) -> None:
        if bits != self.WIDTH_12BIT:
            raise ValueError("only WIDTH_12BIT is simulated")

    def _pin_code(self) -> int:
        return min(_TOP_CODE, max(0, round(self._pad.volts / _FULL_SCALE_VOLTS * _TOP_CODE)))

    def _die_code(self) -> int:
        circuit = self._hardware.circuit
        models = (model for model in circuit.chips.values() if model.FACTS.processors)
        sensor = next(models, None) or rp2_die.Model(circuit.world, {})
        return sensor.code()  # type: ignore[attr-defined,no-any-return]
