from django.urls import include, path

urlpatterns = [
    path("", include("provenance_app.api.urls")),
    path("", include("provenance_app.web.urls")),
]
