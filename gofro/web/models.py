from django.db import models


class Company(models.Model):
    """The factory's own details, for title blocks and documents. There is one row."""

    name = models.CharField(max_length=120, blank=True)
    address = models.CharField(max_length=300, blank=True)
    contacts = models.CharField(max_length=300, blank=True)
    version = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.name

    @property
    def letterhead(self) -> tuple[str, ...]:
        return self.name, self.address, self.contacts

    @classmethod
    def get(cls) -> "Company":
        return cls.objects.filter(pk=1).first() or cls(pk=1)


class DiscardedFile(models.Model):
    """A stored file whose row is gone, and which is soon to be removed."""

    name = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Submission(models.Model):
    """A form that is being saved, or, once it has a `location`, one that has just been saved and led there."""

    user_id = models.BigIntegerField()
    digest = models.CharField(max_length=64, unique=True)
    location = models.TextField(blank=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.digest
