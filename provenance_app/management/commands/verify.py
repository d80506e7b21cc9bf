from typing import Any

from ...actions.verify import verify
from ...models import Closure
from ...models.journal import JOURNAL
from ...vocabulary.refusal import Refusal
from ..base import ProductCommand, reporting


class Command(ProductCommand):
    help = "Checks the journal, this machine's snapshot and the stored closures against each other."

    def handle(self, *args: Any, **options: Any) -> None:
        with reporting() as report:
            faults = list(verify(report))
        if faults:
            raise Refusal("\n".join(faults))
        self.stdout.write(f"All agree: revisions {JOURNAL.head().number}, stored closures {Closure.objects.count()}.")
