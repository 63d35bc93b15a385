"""The company's details: their service, page and route."""

from typing import Any

from django.db import transaction
from django.forms.models import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect
from rest_framework import serializers
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from gofro.accounts.access import Request, form_page
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.log import record
from gofro.core.i18n import Text, tr
from gofro.core.printable import require_printable_fields
from gofro.web.api import ReadApi, version_field
from gofro.web.forms import Form, hidden_number, line, submit
from gofro.web.models import Company
from gofro.web.versions import require_current, take_turns


@transaction.atomic
def save_company(user: User, version: int | None = None, **fields: str) -> Company:
    """`version` is the one that the user opened."""
    take_turns("company")
    company = Company.get()
    require_current(version, company.version)
    before = model_to_dict(company, exclude=["version"])
    require_printable_fields(fields, before)
    vars(company).update(fields)
    company.version += 1
    company.save()
    record(user, Text("Company details saved"), before=before, after=model_to_dict(company, exclude=["version"]))
    return company


class CompanyForm(Form):
    version = hidden_number(required=False)
    name = line(Text("Name"), 120)
    address = line(Text("Address"), 300, required=False)
    contacts = line(Text("Contacts"), 300, required=False)


@form_page(Permission.ADMINISTER)
def company(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        save_company(request.user, **values)
        return redirect("home")

    return submit(request, CompanyForm, save, tr("Company details"), initial=model_to_dict(Company.get()))


class CompanySerializer(serializers.ModelSerializer[Company]):
    version = version_field()

    class Meta:
        model = Company
        fields = ("id", "name", "address", "contacts", "version")


class CompanyApi(ReadApi):
    """Posting replaces the one row."""

    queryset = Company.objects.order_by("pk")
    serializer_class = CompanySerializer
    permissions = {"list": Permission.VIEW, "retrieve": Permission.VIEW, "create": Permission.ADMINISTER}

    def create(self, request: ApiRequest) -> Response:
        return self.created(save_company(self.user, **self.valid(CompanySerializer)))
