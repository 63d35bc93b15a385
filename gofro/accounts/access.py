"""Closed by default: a page or a route that names no permission is open to nobody."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotAllowed
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import BasePermission

from gofro.accounts.models import User
from gofro.accounts.roles import Permission, permissions_of

View = TypeVar("View", bound=Callable[..., HttpResponseBase])
PUBLIC = "public"

if TYPE_CHECKING:
    from django_htmx.middleware import HtmxDetails

    class Request(HttpRequest):
        """A request that has passed `AccessMiddleware`."""

        user: User
        htmx: HtmxDetails

else:
    Request = HttpRequest


def page(get: Permission | str | None = None, post: Permission | str | None = None) -> Callable[[View], View]:
    """Names the permission for each method that a view answers."""

    def mark(view: View) -> View:
        allowed = {"GET": get, "HEAD": get, "POST": post}
        view.access = {method: needed for method, needed in allowed.items() if needed}  # type: ignore[attr-defined]
        return view

    return mark


def form_page(permission: Permission | str) -> Callable[[View], View]:
    return page(permission, permission)


class AccessMiddleware(MiddlewareMixin):
    def process_view(self, request: Request, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if hasattr(getattr(view, "cls", None), "permission_classes"):
            return None  # The API has `ByRole`.
        access = getattr(view, "access", {})
        if access and request.method not in access:
            return HttpResponseNotAllowed(access)
        needed = access.get(request.method)
        if needed == PUBLIC:
            return None
        if not request.user.is_authenticated:
            # A script must not mistake the login page for its answer.
            return HttpResponse(status=401) if request.htmx else redirect_to_login(request.get_full_path())
        if not (needed and request.user.can(needed)):
            raise PermissionDenied
        return None


class ByRole(BasePermission):
    """A view set names a permission per action in `permissions`."""

    def has_permission(self, request: Any, view: Any) -> bool:
        needed = getattr(view, "permissions", {}).get(getattr(view, "action", None))
        return needed == PUBLIC or bool(needed and request.user.is_authenticated and request.user.can(needed))


def permissions_context(request: HttpRequest) -> dict[str, Any]:
    """`can.approve` and so on, for templates."""
    role = getattr(getattr(request, "user", None), "role", "")
    return {"can": dict.fromkeys(map(str, permissions_of(role)), True)}
