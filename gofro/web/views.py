"""Error pages and the health check."""

from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from gofro import __version__
from gofro.accounts.access import PUBLIC, page
from gofro.core.i18n import tr


def site_url(request: Any) -> str:
    """For QR codes."""
    return str(settings.SITE_URL or request.build_absolute_uri("/").rstrip("/"))


def _error(request: HttpRequest, status: int, cause: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"errors": [{"place": "", "cause": cause}]}, status=status)
    return render(request, "web/refused.html", {"problems": [cause]}, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return HttpResponse(
        "Bad request: too large, malformed, or for a host that GOFRO_ALLOWED_HOSTS lacks.", "text/plain", 400
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, tr("Your role may not do this."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 404, tr("There is no such page."))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return _error(request, 403, tr("The form has expired. Go back, reload the page and try again."))


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    return _error(
        request, 429, tr("Too many failed attempts. Wait 15 minutes, or ask an administrator for a new password.")
    )


@page(PUBLIC)
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok", "version": __version__})
