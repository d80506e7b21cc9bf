"""Oxigraph checkpoints of the journal, opened read-only by any number of processes."""
