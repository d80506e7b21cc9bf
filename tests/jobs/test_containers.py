"""What can be checked of the container files without an engine."""

import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]


def test_compose_has_health_checks_and_volumes_and_no_default_secret():
    text = (ROOT / "docker-compose.yml").read_text()
    compose = yaml.safe_load(text)
    services = compose["services"]
    assert set(services) == {"web", "worker", "redis", "postgres"}
    assert [name for name in services if "healthcheck" not in services[name]] == ["web"]
    assert [port for one in services.values() for port in one.get("ports", [])] == ["127.0.0.1:8000:8000"]
    mounted = [volume.split(":")[0] for one in services.values() for volume in one.get("volumes", [])]
    assert sorted(mounted) == sorted(compose["volumes"])
    secrets = {(name, ":?") for name in ("PROVENANCE_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")}
    assert set(re.findall(r"\$\{(\w+)(..)", text)) == secrets


def test_the_image_is_not_root_and_copies_only_what_is_let_in():
    text, let_in = (ROOT / "Dockerfile").read_text(), (ROOT / ".dockerignore").read_text().splitlines()
    assert re.findall(r"^USER (.+)", text, re.M) == ["10001"] and "\nHEALTHCHECK" in text
    for line in re.findall(r"^COPY (?!--from)(.+) \S+$", text, re.M):
        assert all((ROOT / name).exists() and f"!{name}" in let_in for name in line.split())
