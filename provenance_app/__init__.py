"""Provenance Curator: store what is stated, infer the rest, and preview every removal."""
