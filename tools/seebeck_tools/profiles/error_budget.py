"""How far a channel's hardware can be from the truth, by the data sheets' worst cases."""

from seebeck_tools.generator.running import stated_errors
from seebeck_tools.profiles.profile import ChannelEntry, Profile
from seebeck_tools.reference import Curve

ROOM_CELSIUS = 25.0
_ASSUMED_LEAD_OHMS = 20.0  # a metre of thin type K, there and back
_LEAD_DOUBT = 0.1  # of the corrected drop: the supply, the resistors, and wire that warms
_BIAS_OHMS = 2e6


def hardware_errors_celsius(
    profile: Profile, channel: ChannelEntry, celsius: float, cold_celsius: float | None = None
) -> dict[str, float]:
    """Term by term. The wire's own tolerance is not among them."""
    curve, converter = profile.curve(channel.type), profile.chips[channel.chip]
    cold_celsius = _usual_cold_celsius(curve) if cold_celsius is None else cold_celsius
    slope = curve.seebeck_microvolts_per_celsius(celsius)
    cold_emf = curve.cold_millivolts(cold_celsius)
    cold_slope = 1e5 * abs(curve.continued_millivolts(cold_celsius + 0.01) - cold_emf)
    sensor = profile.cold_sensor(channel)
    cold_error = profile.chips[sensor].facts.cold_error_celsius if sensor else 0.0
    microvolts = converter.facts.offset_microvolts + converter.step_microvolts / 2
    signal_microvolts = 1000 * abs(curve.millivolts(celsius) - cold_emf)
    microvolts += converter.facts.gain_error * signal_microvolts
    terms = {
        "cold junction": cold_error * cold_slope / slope,
        "ADC": microvolts / slope
        + converter.facts.stated_error_celsius(converter.options, curve, celsius),
    }
    if mismatch_microvolts := converter.facts.input_mismatch_microvolts:
        terms["input offset"] = mismatch_microvolts / slope
    if nanoamps := converter.unwired_driver().bias_nanoamps:
        is_corrected = channel.lead_ohms is not None
        ohms = _ASSUMED_LEAD_OHMS if channel.lead_ohms is None else channel.lead_ohms
        drop_microvolts = ohms * nanoamps / 1000 * (_LEAD_DOUBT if is_corrected else 1)
        # The bias resistors and the ADC also load the probe through its leads.
        loss_microvolts = (
            signal_microvolts * ohms * (1 / _BIAS_OHMS + 1 / converter.facts.input_ohms)
        )
        terms["lead resistance"] = (drop_microvolts + loss_microvolts) / slope
    if curve.doubt_millivolts:
        terms["curve's table"] = 1000 * curve.doubt_millivolts / slope
    nanovolts, inverse_celsius = stated_errors(curve)
    return terms | {"arithmetic": inverse_celsius + nanovolts / 1000 / slope}


def assumptions(profile: Profile, channel: ChannelEntry) -> list[str]:
    """What has to be so for `hardware_errors_celsius` to hold."""
    cold_celsius = _usual_cold_celsius(profile.curve(channel.type))
    found = [f"standard wire, and terminals at the sensor's temperature, {cold_celsius:g} °C"]
    if channel.lead_ohms is not None and profile.chips[channel.chip].unwired_driver().bias_nanoamps:
        found.append(f"leads of {channel.lead_ohms:g} Ω, corrected to {100 * _LEAD_DOUBT:g} %")
    elif profile.chips[channel.chip].unwired_driver().bias_nanoamps:
        found.append(
            f"leads of {_ASSUMED_LEAD_OHMS:g} Ω, a metre of thin wire, not corrected. "
            "Give lead_ohms in the profile"
        )
    names = dict.fromkeys(filter(None, (channel.chip, profile.cold_sensor(channel))))
    return found + [text for name in names if (text := profile.chips[name].facts.budget_assumes)]


def _usual_cold_celsius(curve: Curve) -> float:
    return ROOM_CELSIUS if curve.cold_span[1] >= ROOM_CELSIUS else 0.0
