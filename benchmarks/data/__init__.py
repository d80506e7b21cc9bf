"""Synthetic data, each with the answers that it must give."""
