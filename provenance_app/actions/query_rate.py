"""How many queries and searches one caller may send in a minute."""

import shutil
from contextlib import suppress
from hashlib import blake2b
from time import time

from django.conf import settings
from django.utils.translation import gettext as _

from ..vocabulary.refusal import Refusal


class TooManyQueries(Refusal):
    status = 429

    def __init__(self, seconds: int) -> None:
        text = _("At most %(most)s queries and searches are answered in a minute. Ask again in %(seconds)s s.")
        super().__init__(text % {"most": f"{settings.QUERIES_PER_MINUTE:,}", "seconds": seconds})
        self.seconds = seconds


def count_query(user_id: int | None, address: str | None) -> None:
    minute, second = divmod(int(time()), 60)
    caller = f"user {user_id}" if user_id else f"address {address}"
    with suppress(OSError):  # A full disk must not stop people from reading.
        if _tally(caller, minute) > settings.QUERIES_PER_MINUTE:
            raise TooManyQueries(60 - second)


def _tally(caller: str, minute: int) -> int:
    """A byte for each query. Appending is atomic, so processes share the count with no lock and no database write."""
    folder = settings.DATA_DIR / "query-rate" / str(minute)
    with suppress(FileExistsError):
        folder.mkdir(parents=True)
        for other in folder.parent.iterdir():
            if other.name not in (str(minute), str(minute + 1)):
                shutil.rmtree(other, ignore_errors=True)
    with (folder / blake2b(caller.encode(), digest_size=12).hexdigest()).open("ab", buffering=0) as file:
        file.write(b".")
        return int(file.tell())
