"""Fast capture of one channel. None of it is loaded until a capture is asked for."""
