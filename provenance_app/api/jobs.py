from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions import jobs
from ..models import Job
from . import shapes
from .access import user_of
from .wire import PageQuery, page, valid


class JobSummary(s.Serializer):
    id = s.IntegerField()
    kind = s.CharField()
    title = s.CharField()
    user = s.CharField()
    state = s.ChoiceField(Job.State.values)
    progress = s.FloatField(help_text="From 0 to 1.")
    note = s.CharField()
    error = s.SerializerMethodField()
    created_at = s.DateTimeField()

    def get_error(self, job: Job) -> str | None:
        return job.error or None


class JobDetail(JobSummary):
    result = s.SerializerMethodField()

    def get_result(self, job: Job) -> dict | None:
        return job.result or None


def accepted(job: Job) -> Response:
    return Response(JobDetail(job).data, 202, headers={"Location": f"/api/v1/jobs/{job.pk}/"})


@extend_schema(parameters=[PageQuery], responses=shapes.answers(shapes.page_of(JobSummary)), operation_id="jobs_list")
@api_view(["GET"])
def job_list(request: Request) -> Response:
    """Jobs, newest first."""
    found = Job.objects.filter(parent=None).select_related("user").defer("arguments", "result")
    return page(request, valid(PageQuery, request.query_params), found, lambda job: JobSummary(job).data)


@extend_schema(responses=shapes.answers(JobDetail))
@api_view(["GET"])
def job_detail(request: Request, id: int) -> Response:
    return Response(JobDetail(get_object_or_404(Job, pk=id)).data)


@extend_schema(request=None, responses=shapes.answers(JobDetail))
@api_view(["POST"])
def job_cancel(request: Request, id: int) -> Response:
    jobs.cancel(user_of(request), job := get_object_or_404(Job, pk=id))
    return Response(JobDetail(job).data)


@extend_schema(request=None, responses=shapes.answers(JobDetail, 202))
@api_view(["POST"])
def job_retry(request: Request, id: int) -> Response:
    jobs.retry(user_of(request), job := get_object_or_404(Job, pk=id))
    return accepted(job)
