"""Every setting, declared once. Its command, its saving, profiles and the docs follow from that.

The text under a declaration is its entry in `help` and in the docs, as for a command.
"""

from seebeck.calibration import UNITY_GAIN_PPM
from seebeck.instrument.conflicts import (
    check_cold_offset,
    check_cold_source,
    check_high,
    check_low,
    check_period,
    check_type,
    check_voltage_correction,
)
from seebeck.instrument.kinds import Among, Choice, Name, Number, OrOff, Switch, Types
from seebeck.instrument.quantities import COUNT, DIFFERENCE, RATIO, SECONDS, TEMPERATURE, VOLTS
from seebeck.instrument.setting import Setting, Settings, group
from seebeck.thermocouple import TYPES

TYPE = Types(tuple(TYPES))
_UNIT = Choice(("C", "F", "K", "CEL", "FAR"), lambda word: word[0])
_LIMIT = OrOff(Number(TEMPERATURE, -273_000, 2_400_000))
_RATE_LIMIT = OrOff(Number(DIFFERENCE, 0, 100_000_000))


@group
class BoardSettings(Settings):
    clock_offset_ms = 0  # from the time since power-on to that since 2000; neither saved nor reset

    unit = Setting(
        "Readings", "UNIT:TEMPerature", _UNIT, "C", profile_key="unit", in_status="unit %s"
    )

    mains = Setting(
        "Probes",
        "SYSTem:LFRequency",
        Among((50, 60, 0), "use 50 or 60; or 0 for both"),
        0,
        profile_key="mains_hz",
    )
    """The mains hum to reject. 0 is both, where the chip can. Example: SYST:LFR 50"""


@group
class ChannelSettings(Settings):
    unit = Setting("Probes", "UNIT:TEMPerature", _UNIT, "")  # "" is the board's

    name = Setting("Probes", "ROUTe:CHANnel:LABel", Name(), "")
    """The probe's name, up to 16 bytes. Example: ROUT:CHAN:LAB "Kiln",(@1)"""

    type = Setting("Probes", "[SENSe:]TEMPerature:TRANsducer:TCouple:TYPE", TYPE, "K", check_type)
    """The thermocouple type, or a curve of the profile. Example: TEMP:TRAN:TC:TYPE J"""

    fixed_cold_millicelsius = Setting(
        "Probes",
        "[SENSe:]TEMPerature:TRANsducer:TCouple:RJUNction",
        Number(TEMPERATURE, -50_000, 150_000),
        0,
    )
    """The cold junction, when it is fixed. Example: TEMP:TRAN:TC:RJUN 0"""

    cold_source = Setting(
        "Probes",
        "[SENSe:]TEMPerature:TRANsducer:TCouple:RJUNction:TYPE",
        Choice(("INTernal", "FIXed")),
        "INT",
        check_cold_source,
    )
    """A measured or a fixed cold junction. Example: TEMP:TRAN:TC:RJUN:TYPE FIX"""

    period_ms = Setting(
        "Probes",
        "SAMPle:TIMer",
        Number(SECONDS, 100, 3_600_000),
        1000,
        check_period,
        in_status="every %s s",
    )
    """The sampling period, from 0.1 to 3600. Example: SAMP:TIM 0.5,(@1:2)"""

    median = Setting(
        "Probes",
        "[SENSe:]FILTer:MEDian",
        Among((1, 3, 5, 7, 9), "a median needs an odd number"),
        1,
        profile_key="median",
    )
    """Readings in the median filter. 1 is off. Example: FILT:MED 3"""

    smoothing_percent = Setting(
        "Probes", "[SENSe:]FILTer:SMOothing", Number(COUNT, 0, 99), 0, profile_key="smoothing"
    )
    """Percent of the old value that each reading keeps. Example: FILT:SMO 70"""

    rate_window_ms = Setting(
        "Statistics", "CALCulate:RATE:WINDow", Number(SECONDS, 1000, 3_600_000), 30_000
    )
    """How far back the rate looks. Example: CALC:RATE:WIND 15"""

    trend_window_ms = Setting(
        "Statistics", "CALCulate:RATE:HOUR:WINDow", Number(SECONDS, 60_000, 3_600_000), 300_000
    )
    """How far back the rate an hour looks, from 60 to 3600. Example: CALC:RATE:HOUR:WIND 600"""

    high_millicelsius = Setting(
        "Alarms",
        "CALCulate:LIMit:UPPer",
        _LIMIT,
        None,
        check_high,
        profile_key="alarm_high",
        in_status="alarm at %s",
    )
    """The high alarm trips at or above this. Example: CALC:LIM:UPP 250"""

    low_millicelsius = Setting(
        "Alarms",
        "CALCulate:LIMit:LOWer",
        _LIMIT,
        None,
        check_low,
        profile_key="alarm_low",
        in_status="low alarm at %s",
    )
    """The low alarm trips at or below this. Example: CALC:LIM:LOW 5"""

    hysteresis_millicelsius = Setting(
        "Alarms",
        "CALCulate:LIMit:HYSTeresis",
        Number(DIFFERENCE, 0, 500_000),
        1000,
        profile_key="alarm_hysteresis",
    )
    """How far back a reading must come to end an alarm. Example: CALC:LIM:HYST 2"""

    latch = Setting("Alarms", "CALCulate:LIMit:LATCh", Switch(), False, profile_key="alarm_latch")
    """Whether an alarm stays until it is cleared. Example: CALC:LIM:LATC ON"""

    alarm_delay_ms = Setting(
        "Alarms",
        "CALCulate:LIMit:DELay",
        Number(SECONDS, 0, 3_600_000),
        0,
        profile_key="alarm_delay_s",
        in_status="after %s s",
    )
    """How long a limit must be passed before its alarm trips. Example: CALC:LIM:DEL 5"""

    fast_per_hour = Setting(
        "Alarms",
        "CALCulate:LIMit:RATE:FAST",
        _RATE_LIMIT,
        None,
        profile_key="alarm_fast",
        in_status="fast alarm at %s an hour",
    )
    """Trips on a rise or fall of this much an hour, or more. Example: CALC:LIM:RATE:FAST 200"""

    stalled_per_hour = Setting(
        "Alarms",
        "CALCulate:LIMit:RATE:STALled",
        _RATE_LIMIT,
        None,
        profile_key="alarm_stalled",
        in_status="stall alarm at %s an hour",
    )
    """Trips on a rise of this much an hour, or less. Example: CALC:LIM:RATE:STAL 10"""


@group
class ConnectionSettings(Settings):
    """Each connection has its own. Those that are saved are the serial port's."""

    format = Setting(
        "Stream",
        "STReam:FORMat",
        Choice(("TEXT", "CSV", "JSONL", "PLOT"), str.lower),
        "text",
        profile_key="stream",
    )
    """The form of the stream's lines. Example: STR:FORM CSV"""

    starts_streaming = Setting("Stream", "STReam:AUTO", Switch(), True)
    """Whether the stream runs from power-on, once this is saved. Example: STR:AUTO OFF"""


@group
class Corrections(Settings):
    """A channel's calibration, which *RST leaves alone."""

    gain_ppm = Setting(
        "Calibration",
        "CALibration:VOLTage:GAIN",
        Number(RATIO, 950_000, 1_050_000),
        UNITY_GAIN_PPM,
        check_voltage_correction,
    )
    """Multiplies the ADC's voltage. Example: CAL:VOLT:GAIN 1.0012"""

    offset_nanovolts = Setting(
        "Calibration",
        "CALibration:VOLTage:OFFSet",
        Number(VOLTS, -1_000_000, 1_000_000),
        0,
        check_voltage_correction,
    )
    """Is then added to it, up to 1 mV. Example: CAL:VOLT:OFFS -4UV"""

    cold_offset_millicelsius = Setting(
        "Calibration",
        "CALibration:RJUNction:OFFSet",
        Number(DIFFERENCE, -20_000, 20_000),
        0,
        check_cold_offset,
    )
    """Is added to a measured cold junction, up to 20 C or 36 F. Example: CAL:RJUN:OFFS -0.3"""

    def reset(self) -> None:
        super().reset()
        self.probe_type = "NONE"  # the one that the points were measured with
        self.points: list[tuple[int, int]] = []  # replaced, never changed in place

    def values(self) -> "tuple[object, ...]":
        scalars = (self.gain_ppm, self.offset_nanovolts, self.cold_offset_millicelsius)
        return (scalars, self.probe_type, self.points)

    def are_set(self) -> bool:
        return self.values() != _NO_CORRECTIONS


_NO_CORRECTIONS = Corrections({}).values()
