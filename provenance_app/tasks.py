"""The one Celery task, and what each kind of job does."""

import gc

from .actions import closing, closure, large_preview, notify, problems, upload
from .actions.running import Handler, run
from .broker import RUN_JOB, app
from .store.scratch import scratch

HANDLERS: dict[str, Handler] = {
    closure.BUILD: closing.build,
    closing.PART: closing.build_part,
    closure.UPDATE: closing.update,
    problems.KIND: problems.check,
    upload.KIND: upload.read_upload,
    large_preview.KIND: large_preview.work_out,
    notify.KIND: notify.send_mail,
}


@app.task(name=RUN_JOB)
def run_job(job: int) -> None:
    gc.set_threshold(50_000)  # Jobs make millions of small tuples and hardly any cycles.
    with scratch():
        run(job, HANDLERS)
