import json
from typing import Any

from django.db import models


class JSONText(models.JSONField):
    """JSON kept as text, since PostgreSQL's jsonb refuses the NUL character, which a literal may hold."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value)
