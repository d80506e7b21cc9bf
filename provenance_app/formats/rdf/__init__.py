"""RDF files to statements and back."""
