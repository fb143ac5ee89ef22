"""What a board and its chips really did: recorded, stored, and replayed against the drivers."""
