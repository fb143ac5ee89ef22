"""Fits the firmware's fixed-point tables to the float64 reference."""
