import pytest

from tests.knowledge import op

SCHEMA = [
    *("Drug a rdfs:Class", "Other a rdfs:Class"),
    *("causes a rdf:Property", "causes rdfs:range Drug", "dose a rdf:Property", "dose rdfs:range rdfs:Literal"),
]


@pytest.mark.parametrize(
    ("text", "can_force"),
    [
        ("Drug a Other", True),
        ("E21 a Other", False),
        ("causes rdfs:subPropertyOf P14", True),
        ("dose rdfs:subPropertyOf causes", False),
    ],
)
def test_forcing_is_promised_only_where_it_works(kb, api, admin, text, can_force):
    kb.load(*SCHEMA)

    strict, forced = (
        api(admin).post("/api/v1/previews/", {"operations": [op("add", text, force=force)]}) for force in (False, True)
    )

    assert (strict.status_code, strict.json()["can_force"]) == (400, can_force)
    assert ("An admin can force it." in strict.json()["detail"]) == can_force
    assert forced.status_code == (200 if can_force else 400)
