import django.db.models.deletion
from django.db import migrations, models

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("orders", "0003_versions")]

    operations = [
        migrations.CreateModel(
            name="Context",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("content", models.JSONField()),
                ("link_ids", models.JSONField()),
            ],
        ),
        migrations.AddField(
            model_name="revision",
            name="context",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="orders.context"
            ),
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("spec", models.JSONField()),
                ("version", models.PositiveIntegerField(default=0)),
                ("removed", models.BooleanField(default=False)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="links", to="orders.order"
                    ),
                ),
            ],
            options={"ordering": ["pk"]},
        ),
        guard("orders_context"),
        guard("orders_revision"),
    ]
