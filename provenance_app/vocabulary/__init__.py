"""Terms, the built-in CIDOC CRM vocabulary, and the spellings that mean one and the same term."""
