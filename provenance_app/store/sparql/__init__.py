"""SPARQL: stores laid out for querying, and queries run on them in a confined process."""
