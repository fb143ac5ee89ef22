"""SCPI and TC4 commands. `table` lists them all, and names the function behind each."""
