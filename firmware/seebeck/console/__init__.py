"""The serial port: the stream of readings, and commands."""
