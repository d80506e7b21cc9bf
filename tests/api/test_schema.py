from django.core.management import call_command
from drf_spectacular.validation import validate_schema


def test_the_description_is_valid_and_has_every_route(api, tmp_path):
    call_command("spectacular", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    schema = api().get("/api/v1/schema/", headers={"Accept": "application/json"}).json()
    validate_schema(schema)
    routes = ("facts", "explanations", "entities", "previews", "changes", "changes/{id}", "changes/{id}/commit")
    assert schema["paths"].keys() >= {f"/api/v1/{route}/" for route in routes}
    assert api().get("/api/v1/docs/").status_code == 200
