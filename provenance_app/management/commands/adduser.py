import sys
from typing import Any

from django.core.management.base import CommandParser

from ...actions.accounts import add_token, add_user, new_password
from ...models import Role, User
from ...vocabulary.refusal import Refusal
from ..base import ProductCommand


class Command(ProductCommand):
    help = "Makes a user. The last line printed is an API token."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--email", default="", help="where to send news of reviews")
        parser.add_argument("--password-stdin", action="store_true", help="read the password; else a random one")

    def handle(self, *args: Any, name: str, role: str, email: str, password_stdin: bool, **options: Any) -> None:
        password = sys.stdin.readline().rstrip("\r\n") if password_stdin else new_password()
        if not password:
            raise Refusal("Standard input held no password.")
        operator = User.objects.operator()
        user = add_user(operator, name, role, password, email)
        self.stdout.write(f"Made the {role} {user}.")
        if not password_stdin:
            self.stdout.write(f"Password: {password}")
        self.stdout.write(f"API token:\n{add_token(operator, user)}")
