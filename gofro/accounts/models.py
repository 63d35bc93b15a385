from django.contrib.auth.models import AbstractUser
from django.db import models

from gofro.accounts.roles import ROLES, Permission, permissions_of


class User(AbstractUser):
    """One role each, so that duties stay apart. Users are switched off, never deleted: records name them."""

    role = models.CharField(max_length=20, choices=[(role, role) for role in ROLES])
    language = models.CharField(max_length=2, blank=True)
    is_example = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def can(self, permission: Permission) -> bool:
        return self.is_active and permission in permissions_of(self.role)

    @property
    def role_title(self) -> str:
        return str(ROLES.get(self.role, ""))


class ApiToken(models.Model):
    """Only a hash is kept; the token itself is shown once."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name
