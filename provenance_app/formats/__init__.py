"""Files to statements and back, and dates."""
