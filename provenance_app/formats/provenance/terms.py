"""The terms in which exports give provenance, and by which imports know it again."""

from ...vocabulary.attribution import PROV
from ...vocabulary.namespaces import RDF

OWN = "urn:provenance-curator:"

EXPORT, STYLE = OWN + "export", OWN + "style"
"""`EXPORT STYLE "graphs"` marks a file whose provenance can be read back."""

CARRIER = OWN + "asserted:"
"""Begins the IRI of a graph or a reifier that is there only to carry provenance."""
FILE_GRAPH = OWN + "fileGraph"
"""The graph that a statement had in the file it was imported from."""

DERIVED_FROM = PROV + "wasDerivedFrom"
GENERATED_BY = PROV + "wasGeneratedBy"
SPECIALIZATION_OF = PROV + "specializationOf"
ENTITY = PROV + "Entity"

REIFIES = RDF + "reifies"
RDF_STATEMENT = RDF + "Statement"
PARTS = (RDF + "subject", RDF + "predicate", RDF + "object")
