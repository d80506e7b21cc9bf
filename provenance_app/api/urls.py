from django.http import HttpRequest, JsonResponse
from django.urls import include, path, re_path
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from . import (
    changes,
    closure,
    entities,
    exports,
    facts,
    health,
    imports,
    jobs,
    quality,
    revisions,
    search,
    sparql,
    statements,
)


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": "There is no such route. Routes end in a slash; see /api/v1/schema/."}, status=404)


v1 = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("facts/", facts.fact_list),
    path("explanations/", facts.explanation),
    path("entities/", entities.entity_list),
    path("search/", search.search),
    path("statements/", statements.statement_list),
    path("sources/", statements.source_list),
    path("previews/", changes.previews),
    path("changes/", changes.change_list),
    path("changes/<int:id>/", changes.change_detail),
    path("changes/<int:id>/comments/", changes.comments),
    *(path(f"changes/<int:id>/{name}/", view) for name, view in changes.STEPS.items()),
    path("revisions/", revisions.revision_list),
    path("revisions/<int:number>/", revisions.revision_detail),
    path("revisions/<int:number>/revert/", revisions.revision_revert),
    path("difference/", revisions.revision_difference),
    path("jobs/", jobs.job_list),
    path("jobs/<int:id>/", jobs.job_detail),
    path("jobs/<int:id>/cancel/", jobs.job_cancel),
    path("jobs/<int:id>/retry/", jobs.job_retry),
    path("closure/", closure.stored_closure),
    path("problems/", quality.problem_list),
    path("rules/", quality.rule_list),
    path("shapes/", quality.shapes_list),
    path("shapes/<int:id>/", quality.shapes_detail),
    path("imports/", imports.imports),
    path("export/", exports.export),
    re_path("", no_such_route),
]

urlpatterns = [
    path("healthz", health.healthz),
    path("sparql", sparql.Endpoint.as_view(), name="sparql"),
    path("api/v1/", include((v1, "api"))),
]
