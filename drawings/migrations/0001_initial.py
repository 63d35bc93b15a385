import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("orders", "0001_initial"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.CreateModel(
            name="Drawing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("index", models.PositiveSmallIntegerField()),
                ("mark", models.CharField(max_length=50)),
                ("number", models.PositiveIntegerField()),
                ("issue", models.PositiveIntegerField()),
                ("token", models.CharField(max_length=16, unique=True)),
                ("shape", models.CharField(max_length=64)),
                ("summary", models.JSONField()),
                ("parts", models.JSONField()),
                ("made_of", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="drawings", to="orders.order"
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="drawings", to="orders.revision"
                    ),
                ),
            ],
            options={"ordering": ["number", "-issue"]},
        ),
        migrations.CreateModel(
            name="DrawingSet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_issued", models.BooleanField()),
                ("drawings", models.JSONField()),
                ("pdf", models.FileField(max_length=200, upload_to="sets/%Y/%m")),
                ("pdf_sha256", models.CharField(max_length=64)),
                ("zip", models.FileField(max_length=200, upload_to="sets/%Y/%m")),
                ("zip_sha256", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="drawing_sets", to="orders.order"
                    ),
                ),
            ],
            options={"ordering": ["-pk"]},
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=32)),
                ("number", models.PositiveIntegerField()),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="positions", to="orders.order"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Sheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_issued", models.BooleanField()),
                ("page", models.PositiveSmallIntegerField()),
                ("format", models.CharField(max_length=2)),
                ("dxf", models.FileField(max_length=200, upload_to="drawings/%Y/%m")),
                ("dxf_sha256", models.CharField(max_length=64)),
                ("svg", models.FileField(max_length=200, upload_to="drawings/%Y/%m")),
                ("svg_sha256", models.CharField(max_length=64)),
                (
                    "drawing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="sheets", to="drawings.drawing"
                    ),
                ),
            ],
            options={"ordering": ["page"]},
        ),
        migrations.AddConstraint(
            model_name="drawing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("issue__gt", 0)), fields=("revision", "index"), name="issued_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("order", "key"), name="one_position_per_part"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("order", "number"), name="one_part_per_position"),
        ),
    ]
