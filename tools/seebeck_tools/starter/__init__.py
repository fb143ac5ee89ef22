"""A first profile, from a few answers: `seebeck init`."""
