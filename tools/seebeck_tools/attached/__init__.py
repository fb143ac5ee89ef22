"""What the host does with a board that is running the firmware."""
