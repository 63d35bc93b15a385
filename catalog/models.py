from django.conf import settings
from django.db import models

from catalog.steels import EVERY_CODE, SteelRow


class AddedSteel(models.Model):
    """A grade that an administrator added. Append-only, since checks that were made with it must stay true."""

    grade = models.CharField(max_length=40)
    use = models.CharField(max_length=10, choices=[(use, use) for use in ("any", "flange", "web")], default="any")
    from_mm = models.FloatField()
    to_mm = models.FloatField()
    design_mpa = models.FloatField()
    yield_mpa = models.FloatField()
    tensile_mpa = models.FloatField()
    source = models.CharField(max_length=200)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.grade

    @property
    def row(self) -> SteelRow:
        strengths = self.design_mpa, self.yield_mpa, self.tensile_mpa
        return SteelRow(EVERY_CODE, self.grade, self.use, self.from_mm, self.to_mm, *strengths, self.source)
