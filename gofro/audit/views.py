from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.audit.log import differences, entries_for
from gofro.audit.models import Entry
from gofro.web.listing import page_of

_MOST_CHANGES = 60


def log_context(request: Request, entries: QuerySet[Entry]) -> dict[str, Any]:
    """For `audit/entries.html`."""
    listed = page_of(request, entries)
    rows = [(entry, list(islice(differences(entry.before, entry.after), _MOST_CHANGES))) for entry in listed]
    return {"page": listed, "rows": rows}


@page(Permission.ADMINISTER)
def log(request: Request) -> HttpResponse:
    return render(request, "audit/log.html", log_context(request, entries_for(request.user)))
