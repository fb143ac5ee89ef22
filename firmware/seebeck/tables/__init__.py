"""Generated coefficient tables, one module a type."""
