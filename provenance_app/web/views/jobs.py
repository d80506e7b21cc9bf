"""Watching jobs."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from ...actions.jobs import cancel, retry
from ...models import Job, Role, Worker
from ...models.jobs import UNFINISHED
from ..access import needs, user_of
from ..paging import page_of


@needs(Role.VIEWER)
def jobs(request: HttpRequest) -> HttpResponse:
    found = Job.objects.filter(parent=None).select_related("user").defer("arguments", "result")
    context = {
        "page": page_of(request, found),
        "is_busy": found.filter(state__in=UNFINISHED).exists(),
        "workers": Worker.alive(),
    }
    return render(request, "jobs/jobs.html", context)


@needs(Role.VIEWER)
def job(request: HttpRequest, id: int) -> HttpResponse:
    found = get_object_or_404(Job, pk=id)
    if "HX-Request" not in request.headers:
        return render(request, "jobs/job.html", {"job": found})
    response = render(request, "jobs/progress.html", {"job": found, "reload": "reload" in request.GET})
    if found.is_finished and "reload" in request.GET:  # The page that was watching it now has more to show.
        response["HX-Refresh"] = "true"
    return response


@needs(Role.VIEWER)
@require_POST
def control(request: HttpRequest, id: int) -> HttpResponse:
    found = get_object_or_404(Job, pk=id)
    (retry if "retry" in request.POST else cancel)(user_of(request), found)
    return redirect(found)
