"""How far a channel's hardware can be from the truth, by the data sheets' worst cases."""

from seebeck_tools.profiles.profile import ChannelEntry, Profile
from seebeck_tools.reference import thermocouple


def hardware_errors_celsius(
    profile: Profile, channel: ChannelEntry, celsius: float, cold_celsius: float = 25.0
) -> dict[str, float]:
    """Term by term. The wire's own tolerance is not among them."""
    curve, converter = thermocouple(channel.type), profile.chips[channel.chip]
    slope = curve.seebeck_microvolts_per_celsius(celsius)
    cold_emf = curve.cold_millivolts(cold_celsius)
    cold_slope = 1e5 * abs(curve.continued_millivolts(cold_celsius + 0.01) - cold_emf)
    sensor = profile.cold_sensor(channel)
    cold_error = profile.chips[sensor].facts.cold_error_celsius if sensor else 0.0
    microvolts = converter.facts.offset_microvolts + converter.step_microvolts / 2
    microvolts += converter.facts.gain_error * 1000 * abs(curve.millivolts(celsius) - cold_emf)
    return {
        "cold junction": cold_error * cold_slope / slope,
        "ADC": microvolts / slope
        + converter.facts.stated_error_celsius(converter.options, channel.type, celsius),
        "arithmetic": 0.001 + 0.002 / slope,
    }
