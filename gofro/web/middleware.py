import logging
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import render
from django.utils import translation
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from gofro.core.errors import RefusedError, UserError
from gofro.core.i18n import LANGUAGES, use_language

logger = logging.getLogger(__name__)
LANGUAGE_COOKIE = "language"
Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def status_of(error: UserError) -> int:
    return 409 if isinstance(error, RefusedError) else 400


class SafetyMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        # PostgreSQL cannot hold a NUL, or even search for one.
        if "%00" in request.get_full_path():
            return HttpResponseBadRequest()
        response = self.get_response(request)
        if request.method not in ("GET", "HEAD") and not request.headers.get("HX-Trigger"):
            logger.info(
                "%s %r %s %s", request.method, request.path, response.status_code, request.META.get("REMOTE_ADDR")
            )
        response.setdefault("Content-Security-Policy", _POLICY)
        if not response.has_header("Cache-Control"):
            # A verdict or a drawing from a cache may have been withdrawn since.
            patch_cache_control(response, private=True, no_cache=True)
        return response


class LanguageMiddleware:
    """The account's language, else the cookie's, else the site's. The API also heeds Accept-Language."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        wishes = [
            getattr(request.user, "language", ""),
            request.COOKIES.get(LANGUAGE_COOKIE),
            settings.LANGUAGE_CODE,
            "ru",
        ]
        if request.path.startswith("/api/"):
            wishes.insert(0, request.headers.get("Accept-Language", "")[:2].lower())
        language = next(wish for wish in wishes if wish in LANGUAGES)
        with use_language(language), translation.override(language):
            response = self.get_response(request)
        response.setdefault("Content-Language", language)
        return response


class UserErrorMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, UserError):
            return None
        template = "web/problems.html" if request.headers.get("HX-Request") else "web/refused.html"
        return render(request, template, {"problems": error.problems}, status=status_of(error))
