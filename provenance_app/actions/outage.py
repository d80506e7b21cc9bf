"""Tells a failing disk or database, which will pass, from a fault in the program."""

import errno
import logging
import os
import sqlite3

from django.db import DatabaseError, InterfaceError, OperationalError
from django.utils.translation import gettext as _

from ..store.checkpoint import Damaged
from ..vocabulary.refusal import Refusal, Unavailable

_NO_ROOM = [os.strerror(number) for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)]
_SQLITE_AWAY = sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PROTOCOL
_POSTGRESQL_FULL = "53100"
_POSTGRESQL_AWAY = "08", "25006", "28", "3D", "40", "53", "57", "58"
"""Connection, a standby, login, no such database, deadlock, resources, shutdown, input and output."""
_log = logging.getLogger(__name__)


def outage(error: BaseException) -> Unavailable | None:
    """What to tell people, if the error is one. The details name hosts and paths, so they go to the log only."""
    if isinstance(error, Damaged):
        return error
    if not (words := explain(error)):
        return None
    _log.warning("%s (%s)", words, " ".join(str(error).split()))
    return Unavailable(words)


def explain(error: BaseException) -> str:
    """Empty for any other error."""
    full = _("The server's disk is full. This will work again once there is room.")
    away = _("The database cannot be reached just now. Try again shortly.")
    cause = error.__cause__
    if isinstance(error, Refusal):
        return explain(cause) if cause else ""
    if isinstance(error, OSError | RuntimeError):  # Oxigraph gives the system's words without their number.
        return full if any(words in str(error) for words in _NO_ROOM) else ""
    if not isinstance(error, DatabaseError | InterfaceError):
        return ""
    if isinstance(cause, sqlite3.Error):
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_IOERR:
            return _("The database's disk is full or failing. This will work again once it can be written.")
        return full if code == sqlite3.SQLITE_FULL else away if code in _SQLITE_AWAY else ""
    if state := getattr(cause, "sqlstate", None):
        return full if state == _POSTGRESQL_FULL else away if state.startswith(_POSTGRESQL_AWAY) else ""
    return away if isinstance(error, OperationalError | InterfaceError) else ""
