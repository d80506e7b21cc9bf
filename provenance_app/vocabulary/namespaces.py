"""Namespaces, and the terms from outside the CRM that the product itself reads."""

CRM = "http://www.cidoc-crm.org/cidoc-crm/"
CRMDIG = "http://www.cidoc-crm.org/extensions/crmdig/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XSD = "http://www.w3.org/2001/XMLSchema#"
OWN = "urn:provenance-curator:"
COMMON = (
    *(RDF, RDFS, OWL, SKOS, XSD, OWN, "http://www.w3.org/ns/prov#", "http://xmlns.com/foaf/0.1/"),
    *("http://purl.org/dc/", "http://www.w3.org/2008/05/skos-xl#", "http://schema.org/", "https://schema.org/"),
)
"""Namespaces whose terms count as declared."""

PREFIXES = {"crm": CRM, "crmdig": CRMDIG, "rdf": RDF, "rdfs": RDFS, "owl": OWL, "skos": SKOS, "xsd": XSD}

TYPE = RDF + "type"
CLASS = RDFS + "Class"
PROPERTY = RDF + "Property"
LABEL = RDFS + "label"
RESOURCE = RDFS + "Resource"
LITERAL = RDFS + "Literal"
SUBCLASS_OF = RDFS + "subClassOf"
SUBPROPERTY_OF = RDFS + "subPropertyOf"
DOMAIN = RDFS + "domain"
RANGE = RDFS + "range"
INVERSE_OF = OWL + "inverseOf"
EQUIVALENT_CLASS = OWL + "equivalentClass"
EQUIVALENT_PROPERTY = OWL + "equivalentProperty"
TRANSITIVE_PROPERTY = OWL + "TransitiveProperty"
PREFERRED_LABEL = SKOS + "prefLabel"
BROADER_TRANSITIVE = SKOS + "broaderTransitive"

SCHEMA_PREDICATES = frozenset(
    {SUBCLASS_OF, SUBPROPERTY_OF, DOMAIN, RANGE, INVERSE_OF, EQUIVALENT_CLASS, EQUIVALENT_PROPERTY}
)
"""The predicates whose subject and object are classes or properties."""
