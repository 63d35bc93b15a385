from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

_APPS = (
    "gofro.accounts",
    "gofro.audit",
    "gofro.jobs",
    "gofro.web",
    "catalog",
    "orders",
    "design",
    "drawings",
    "production",
    "gofro.site",
)

router = SimpleRouter()
urlpatterns: list[URLPattern | URLResolver] = []
for app in _APPS:
    urls = import_module(f"{app}.urls")
    urlpatterns += urls.urlpatterns
    for prefix, view_set in urls.api_routes.items():
        router.register(prefix, view_set, basename=f"api-{view_set.__name__.lower()}")

urlpatterns += [
    path("api/v1/", include(router.urls)),
    path("api/v1/schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api_docs"),
]

handler400 = "gofro.web.views.bad_request"
handler403 = "gofro.web.views.forbidden"
handler404 = "gofro.web.views.not_found"
