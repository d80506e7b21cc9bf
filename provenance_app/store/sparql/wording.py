"""What can be told from a query's words, without parsing it."""

import re
from collections.abc import Iterator

from ...vocabulary.refusal import Refusal

NO_SERVICE = "SERVICE is not allowed: a query reads this knowledge base only."
NO_UPDATES = "SPARQL updates are not accepted. Propose a change, in the pages or with POST /api/v1/changes/."
_LONGEST = 1_000_000
# Closing quotes are optional so that an unclosed string is read once, and not again from every quote in it.
_TOKEN = re.compile(
    r"""
      \#[^\r\n]*+
    | (?P<long>"{3}|'{3}) (?:\\.|(?!(?P=long)).)*+ (?P=long)?
    | "(?:\\.|[^"\r\n])*+"? | '(?:\\.|[^'\r\n])*+'?
    | <[^<>"{}|^`\x00-\x20]*+>
    | [?$][\w\u00b7-\U000effff]++ | @[\w-]++
    | (?P<word>(?:\\.|[\w.:%\u00b7-\U000effff-])++)
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:u|U0000)([0-9a-fA-F]{4})")
_FORM = re.compile("select|ask|construct|describe|(?P<update>insert|delete|load|clear|drop|create|add|move|copy|with)")


def _letter(letter: str) -> str:
    return rf"(?:{letter}|\\u(?:0000)?00(?:{ord(letter):x}|{ord(letter.upper()):x}))"


_SERVICE = re.compile(f"({''.join(map(_letter, 'ser'))})({_letter('v')})(?={''.join(map(_letter, 'ice'))})", re.I)
_V_TO_Q = str.maketrans("vV6", "qQ1")


def _keywords(query: str) -> Iterator[str]:
    for token in _TOKEN.finditer(query):
        word = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), token["word"] or "")
        if word and ":" not in word:
            yield word.lower()


def gives_graph(query: str) -> bool:
    """Whether the answer is triples and not a table. Refuses what is plainly not to be run."""
    if not query.strip():
        raise Refusal("Send a SPARQL query, as `query`.")
    if len(query) > _LONGEST:
        raise Refusal(f"A query holds at most {_LONGEST:,} characters.")
    keywords = list(_keywords(query))
    form = next(filter(None, map(_FORM.match, keywords)), None)
    if form and form["update"]:
        raise Refusal(NO_UPDATES)
    if any("service" in keyword for keyword in keywords):
        raise Refusal(NO_SERVICE)
    return form is not None and form[0] in ("construct", "describe")


def misspelt(query: str) -> str:
    """With every "service" as "serqice". It still parses if, and only if, none of them was the keyword."""
    return _SERVICE.sub(lambda found: found[1] + found[2].translate(_V_TO_Q), query)
