"""Gets the firmware onto a board: compiling, copying, and images for blank boards."""
