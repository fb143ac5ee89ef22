"""Drivers, one module a chip. `base`, `adc` and `buses` hold what they share."""
