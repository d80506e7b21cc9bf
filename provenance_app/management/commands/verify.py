from typing import Any

from ...actions.verify import verify
from ...models import Closure
from ...models.journal import JOURNAL
from ...vocabulary.refusal import Refusal
from ..base import ProductCommand, progress


class Command(ProductCommand):
    help = "Checks the journal, this machine's snapshot and the stored closures against each other."

    def handle(self, *args: Any, **options: Any) -> None:
        with progress() as bar:
            task = bar.add_task("Checking")
            faults = list(verify(lambda note: bar.update(task, description=note)))
        if faults:
            raise Refusal("\n".join(faults))
        self.stdout.write(f"All agree: revisions {JOURNAL.head().number}, stored closures {Closure.objects.count()}.")
