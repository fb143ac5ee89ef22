"""Generated coefficient tables, one module a curve."""
