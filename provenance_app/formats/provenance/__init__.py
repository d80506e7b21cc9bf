"""Statements with their sources and history, in six styles of RDF."""
