"""Takes readings on schedule, then filters them and watches their limits."""
