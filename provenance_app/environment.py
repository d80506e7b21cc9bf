"""Reads settings from the environment. A wrong value stops the program with the variable's name."""

import hashlib
import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured

from .vocabulary.refusal import Refusal
from .vocabulary.terms import iri


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def choice(name: str, *choices: str) -> str:
    """The first choice is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} is {value!r}, but must be one of: {', '.join(choices)}.")
    return value


def switch(name: str) -> bool:
    return choice(name, "off", "0", "false", "no", "on", "1", "true", "yes") in ("on", "1", "true", "yes")


def number(name: str, default: float) -> float:
    with suppress(ValueError):
        if 0 < (value := float(text(name, str(default)))) < float("inf"):
            return value
    raise ImproperlyConfigured(f"{name} is {text(name)!r}, but must be a number above zero.")


def absolute_iri(name: str, default: str) -> str:
    try:
        return iri(text(name, default))
    except Refusal as error:
        raise ImproperlyConfigured(f"{name}: {error}") from error


def data_folder(name: str) -> Path:
    folder = Path(text(name) or platformdirs.user_data_dir("provenance-curator")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot make the data folder {folder} ({name}): {error.strerror}.") from error
    return folder


def kept_secret(path: Path) -> str:
    """The secret in a file, made on first use. Processes that start together get the same one."""
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as new, suppress(FileExistsError):
                new.write(secrets.token_urlsafe(50))
                new.flush()
                os.fsync(new.fileno())
                os.link(new.name, path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot keep the secret key in {path}: {error.strerror}.") from error


def database(name: str, sqlite_file: Path) -> dict[str, Any]:
    url = text(name)
    if url and not url.startswith(("postgres://", "postgresql://", "sqlite://")):
        raise ImproperlyConfigured(f"{name} must start with postgresql:// or sqlite://.")
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": sqlite_file}
    if url:
        config = environ.Env.db_url_config(url)
    if config["ENGINE"].endswith("sqlite3"):
        # Writers queue at the start of a transaction instead of failing halfway, and readers never wait.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;"
        options = {"transaction_mode": "IMMEDIATE", "timeout": 120, "init_command": pragmas}
    else:
        options = {"connect_timeout": 10, **config.get("OPTIONS", {})}
    return {**config, "OPTIONS": options, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}


def mail_server(name: str) -> dict[str, Any]:
    url = text(name)
    if url and not url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
        raise ImproperlyConfigured(f"{name} must start with smtp://, smtp+tls:// or smtp+ssl://.")
    return {key: value for key, value in environ.Env.email_url_config(url).items() if value} if url else {}


def broker(name: str) -> str:
    url = text(name)
    if url and not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise ImproperlyConfigured(f"{name} must start with redis://, rediss:// or redis+socket://.")
    return url


def socket_for(folder: Path) -> Path:
    """Not inside the folder itself, since the path of a socket may be only about a hundred characters long."""
    name = hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]
    return Path("/tmp") / f"provenance-curator-{os.getuid()}" / f"{name}.sock"
