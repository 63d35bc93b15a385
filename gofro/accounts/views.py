from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from gofro.accounts import services
from gofro.accounts.access import PUBLIC, Request, form_page, page
from gofro.accounts.models import ApiToken, User
from gofro.accounts.roles import ROLES, Permission
from gofro.audit.log import record
from gofro.core.i18n import LANGUAGES, Text, tr
from gofro.web.forms import Form, choice, flag, hidden_number, line, submit
from gofro.web.middleware import LANGUAGE_COOKIE
from gofro.web.repeats import shown_once

login = form_page(PUBLIC)(LoginView.as_view(template_name="accounts/login.html"))
logout = page(post=PUBLIC)(LogoutView.as_view())


class UserForm(Form):
    version = hidden_number(required=False)
    username = line(Text("Login"), 150)
    last_name = line(Text("Surname"), 150, required=False)
    first_name = line(Text("Given name"), 150, required=False)
    role = choice(Text("Role at the factory"), ROLES)
    is_active = flag(Text("May sign in"), initial=True)


@page(post=PUBLIC)
def language(request: Request) -> HttpResponse:
    target, chosen = request.POST.get("next", ""), request.POST.get("language", "")
    response = redirect(target if url_has_allowed_host_and_scheme(target, None) and target.startswith("/") else "/")
    if chosen in LANGUAGES:
        response.set_cookie(LANGUAGE_COOKIE, chosen, max_age=365 * 24 * 3600, samesite="Lax")
        if request.user.is_authenticated:
            User.objects.filter(pk=request.user.pk).update(language=chosen)
    return response


@form_page(Permission.VIEW)
def account(request: Request) -> HttpResponse:
    form: forms.Form = PasswordChangeForm(request.user, request.POST if "old_password" in request.POST else None)
    form.fields["old_password"].widget.attrs.pop("autofocus")
    secret = None
    if isinstance(form, PasswordChangeForm) and form.is_valid():
        # The password alone: the rest of the row may have been changed since this request read it.
        form.save(commit=False).save(update_fields=["password"])
        update_session_auth_hash(request, request.user)
        record(request.user, Text("Password changed"))
        messages.success(request, tr("Password changed"))
        return redirect("account")
    if "token" in request.POST:
        _, secret = services.create_token(request.user, request.POST["token"].strip()[:80] or "API")
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.filter(revoked_at=None)}
    response = render(request, "accounts/account.html", context, status=400 if form.errors else 200)
    return shown_once(response, reverse("account")) if secret else response


@page(post=Permission.VIEW)
def revoke_token(request: Request, pk: int) -> HttpResponse:
    services.revoke_token(request.user, get_object_or_404(ApiToken, pk=pk, user=request.user))
    return redirect("account")


@page(Permission.ADMINISTER)
def users(request: Request) -> HttpResponse:
    return render(request, "accounts/users.html", {"users": User.objects.order_by("-is_active", "role", "username")})


@form_page(Permission.ADMINISTER)
def edit_user(request: Request, pk: int | None = None) -> HttpResponse:
    edited = get_object_or_404(User, pk=pk) if pk else None

    def save(values: dict[str, Any]) -> HttpResponse:
        saved = services.save_user(request.user, edited, **values)
        return redirect("users") if edited else _new_password(request, saved)

    return submit(request, UserForm, save, tr("Account"), initial=vars(edited) if edited else None)


@page(post=Permission.ADMINISTER)
def reset_password(request: Request, pk: int) -> HttpResponse:
    return _new_password(request, get_object_or_404(User, pk=pk))


def _new_password(request: Request, owner: User) -> HttpResponse:
    context = {"owner": owner, "password": services.reset_password(request.user, owner)}
    return shown_once(render(request, "accounts/password.html", context), reverse("users"))
