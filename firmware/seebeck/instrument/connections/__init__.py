"""A connection carries one conversation, over the serial port or any other transport."""
