"""What a person sees at a terminal: tables and progress."""
