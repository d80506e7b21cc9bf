"""Writing RDF/XML, and refusing the statements that it has no way to write."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from ...vocabulary.namespaces import PREFIXES, RDF
from ...vocabulary.refusal import Refusal
from ...vocabulary.terms import is_literal, read_literal
from .blank_nodes import LabelledQuad
from .plain_xml import escape_attribute, escape_text

_PREFIX_OF = {namespace: prefix for prefix, namespace in PREFIXES.items()}
# Latin, Greek, Cyrillic and CJK letters that every edition of XML allows in a name.
_LETTER = "A-Za-z_À-ÖØ-öø-\u0131\u0141-\u0148\u014a-\u017e\u03a3-\u03ce\u0410-\u044f\u4e00-\u9fa5"
_LOCAL_NAME = re.compile(f"[{_LETTER}][{_LETTER}0-9.-]*$")
_SYNTAX_NAMES = "RDF Description ID about parseType resource nodeID datatype li aboutEach aboutEachPrefix bagID"
_RESERVED = {RDF + name for name in _SYNTAX_NAMES.split()}
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ADVICE = "Export in another format, such as Turtle."


def rdf_xml(quads: Iterable[LabelledQuad]) -> Iterator[str]:
    namespaces = "".join(f'\n    xmlns:{prefix}="{namespace}"' for prefix, namespace in PREFIXES.items())
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'
    for subject, about in groupby(quads, itemgetter(0)):
        yield f"  <rdf:Description {_reference('about', subject)}>\n"
        for _, predicate, value, _ in about:
            tag, declaration = _tag(predicate)
            if is_literal(value):
                attributes, text = _literal(subject, value)
                yield f"    <{tag}{declaration}{attributes}>{text}</{tag}>\n"
            else:
                yield f"    <{tag}{declaration} {_reference('resource', value)}/>\n"
        yield "  </rdf:Description>\n"
    yield "</rdf:RDF>\n"


def _reference(attribute: str, node: str) -> str:
    return f'rdf:nodeID="{node[2:]}"' if node.startswith("_:") else f'rdf:{attribute}="{escape_attribute(node)}"'


@lru_cache(maxsize=4096)
def _tag(predicate: str) -> tuple[str, str]:
    """The element's name, and the declaration of its namespace where the root has none."""
    local = _LOCAL_NAME.search(predicate)
    if not local or predicate in _RESERVED:
        cause = "it reserves that name" if local else "it does not end in an XML name"
        raise Refusal(f"RDF/XML cannot write the property <{predicate}>: {cause}. {_ADVICE}")
    namespace = predicate[: local.start()]
    if namespace in _PREFIX_OF:
        return f"{_PREFIX_OF[namespace]}:{local[0]}", ""
    return f"ns:{local[0]}", f' xmlns:ns="{escape_attribute(namespace)}"'


def _literal(subject: str, term: str) -> tuple[str, str]:
    text, language, datatype = read_literal(term)
    if character := _NOT_XML.search(text):
        raise Refusal(
            f"RDF/XML cannot write the character U+{ord(character[0]):04X} in a value of {subject}. {_ADVICE}"
        )
    if "--" in language:
        raise Refusal(f"RDF/XML 1.1 cannot write the text direction of a value of {subject}. {_ADVICE}")
    if language:
        return f' xml:lang="{language}"', escape_text(text)
    return f' rdf:datatype="{escape_attribute(datatype)}"' if datatype else "", escape_text(text)
