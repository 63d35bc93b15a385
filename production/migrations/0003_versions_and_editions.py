import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("production", "0002_guards"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.AddField(model_name="instrument", name="version", field=models.PositiveIntegerField(default=1)),
        migrations.AddField(
            model_name="passport", name="facts", field=models.CharField(blank=True, default="", max_length=64)
        ),
        migrations.AddField(model_name="welder", name="version", field=models.PositiveIntegerField(default=1)),
        migrations.CreateModel(
            name="PassportEdition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("number", models.CharField(max_length=70, unique=True)),
                ("records", models.PositiveIntegerField()),
                ("pdf", models.FileField(max_length=200, upload_to="passports/%Y")),
                ("pdf_sha256", models.CharField(max_length=64)),
                ("facts", models.CharField(max_length=64)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "passport",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="editions", to="production.passport"
                    ),
                ),
            ],
            options={"ordering": ["pk"], "abstract": False},
        ),
        guard("production_passport"),
        guard("production_passportedition"),
    ]
