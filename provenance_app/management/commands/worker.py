from typing import Any

from ..base import ProductCommand
from ..services import queue_and_worker
from ..supervisor import supervise


class Command(ProductCommand):
    help = "Runs a Celery worker alone."

    def handle(self, *args: Any, **options: Any) -> None:
        services = queue_and_worker()
        self.stdout.write("Working on jobs (Ctrl-C stops the worker)")
        self.stdout.flush()
        supervise(services)
