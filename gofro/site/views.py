from django.http import HttpResponse
from django.shortcuts import redirect, render

from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.site.search import find
from gofro.site.waiting import waiting_for
from orders.models import Order


@page(Permission.VIEW)
def home(request: Request) -> HttpResponse:
    context = {"groups": waiting_for(request.user), "orders": Order.objects.select_related("customer")[:8]}
    return render(request, "site/home.html", context)


@page(Permission.VIEW)
def search(request: Request) -> HttpResponse:
    query = request.GET.get("q", "")
    groups = find(request.user, query)
    if len(groups) == 1 and len(groups[0].links) == 1:
        return redirect(groups[0].links[0].url)
    return render(request, "site/search.html", {"groups": groups, "query": query})
