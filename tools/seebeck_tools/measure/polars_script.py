"""What a user would write in place of `seebeck convert`, and what it is timed against."""

import sys

import polars
from nptdms.thermocouples import type_k

if __name__ == "__main__":
    table = polars.read_csv(sys.argv[1])
    cold_millivolts = type_k.celsius_to_mv(table["cold (°C)"].to_numpy())
    celsius = type_k.mv_to_celsius(table["emf (mV)"].to_numpy() + cold_millivolts)
    table.with_columns(polars.Series("temperature (°C)", celsius).round(3)).write_csv(sys.argv[2])
