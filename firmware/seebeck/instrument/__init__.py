"""The thermometer that is built on the library: start-up, the loop, settings and their store."""
