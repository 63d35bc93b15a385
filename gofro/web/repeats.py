"""A form that is sent twice, by a double click or a reload, is saved once, and both times leads to the same page.

Django masks the CSRF token anew for each page that it renders, so equal tokens and values mean the very same form.
"""

import hashlib
import time
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from gofro.accounts.access import PUBLIC, Request
from gofro.core.i18n import tr
from gofro.web.models import Submission

_REMEMBERED_FOR = timedelta(seconds=30)
_GIVEN_UP_AFTER = timedelta(minutes=3)
_LONGEST_WAIT_SECONDS = 30


def shown_once(response: HttpResponse, instead: str) -> HttpResponse:
    """For a page that answers a form with a secret: a repeat of the form is led to `instead`."""
    response.repeat_leads_to = instead  # type: ignore[attr-defined]
    return response


def _digest(request: Request) -> str:
    digest = hashlib.sha256(ascii((request.user.pk, request.get_full_path(), sorted(request.POST.lists()))).encode())
    for name in sorted(request.FILES):
        for file in request.FILES.getlist(name):
            digest.update(ascii((name, file.name, file.size)).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()


def _claim(user_id: int, digest: str) -> bool:
    """Only a user's last form is remembered: after another, the same one is meant anew."""
    now = timezone.now()
    passed = Q(at__lt=now - _REMEMBERED_FOR) | (Q(user_id=user_id) & ~Q(digest=digest))
    try:
        with transaction.atomic():
            Submission.objects.filter((passed & ~Q(location="")) | Q(at__lt=now - _GIVEN_UP_AFTER)).delete()
            Submission.objects.create(user_id=user_id, digest=digest, at=now)
    except IntegrityError:
        return False
    return True


class RepeatMiddleware(MiddlewareMixin):
    def process_view(self, request: Request, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        is_a_users_form = request.method == "POST" and getattr(view, "access", {}).get("POST", PUBLIC) != PUBLIC
        if not is_a_users_form or request.htmx or len(request.POST.get("csrfmiddlewaretoken", "")) != CSRF_TOKEN_LENGTH:
            return None
        digest = _digest(request)
        deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
        while not _claim(request.user.pk, digest):
            if first := Submission.objects.filter(digest=digest).exclude(location="").first():
                messages.info(request, tr("The form was sent twice, and was taken once."))
                return HttpResponseRedirect(first.location)
            if time.monotonic() > deadline:
                cause = tr("This form is already being saved. See what came of it before you send it again.")
                return render(request, "web/refused.html", {"problems": [cause]}, status=409)
            time.sleep(0.2)
        request.submission = digest  # type: ignore[attr-defined]
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """A form that led nowhere was not saved, so its repeat is answered in its own right."""
        if digest := getattr(request, "submission", None):
            claimed = Submission.objects.filter(digest=digest)
            if location := response.get("Location") or getattr(response, "repeat_leads_to", ""):
                claimed.update(location=location, at=timezone.now())
            else:
                claimed.delete()
        return response
