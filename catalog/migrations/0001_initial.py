import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.CreateModel(
            name="AddedSteel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("grade", models.CharField(max_length=40)),
                (
                    "use",
                    models.CharField(
                        choices=[("any", "any"), ("flange", "flange"), ("web", "web")], default="any", max_length=10
                    ),
                ),
                ("from_mm", models.FloatField()),
                ("to_mm", models.FloatField()),
                ("design_mpa", models.FloatField()),
                ("yield_mpa", models.FloatField()),
                ("tensile_mpa", models.FloatField()),
                ("source", models.CharField(max_length=200)),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={"ordering": ["pk"]},
        )
    ]
