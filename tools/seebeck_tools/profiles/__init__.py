"""Board profiles: which processor, which pins, which chips, which probes."""

from seebeck_tools.profiles.loading import load_profile, parse_profile, shipped_names
from seebeck_tools.profiles.profile import Profile

__all__ = ["Profile", "load_profile", "parse_profile", "shipped_names"]
