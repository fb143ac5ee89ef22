"""Reads users' files as they come, and writes ours so that a failure loses nothing."""
