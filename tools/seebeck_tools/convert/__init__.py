"""Converts voltages and temperatures on the host: one value, or a logger's whole file."""
