import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [
        ("drawings", "0002_guards"),
        ("orders", "0004_links"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="JointSheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("number", models.PositiveIntegerField()),
                ("issue", models.PositiveIntegerField()),
                ("token", models.CharField(max_length=16, unique=True)),
                ("summary", models.JSONField()),
                ("format", models.CharField(max_length=2)),
                ("dxf", models.FileField(max_length=200, upload_to="drawings/%Y/%m")),
                ("dxf_sha256", models.CharField(max_length=64)),
                ("svg", models.FileField(max_length=200, upload_to="drawings/%Y/%m")),
                ("svg_sha256", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "first",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="drawings.drawing"
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="joint_sheets", to="orders.order"
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="drawings.drawing"
                    ),
                ),
            ],
            options={"ordering": ["number", "-issue"]},
        ),
        guard("drawings_jointsheet", when="OLD.issue > 0"),
    ]
