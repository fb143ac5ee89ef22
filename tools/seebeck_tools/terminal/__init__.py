"""What a person sees at a terminal: tables, progress and live output."""
