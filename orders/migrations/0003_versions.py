from typing import Any

from django.db import migrations, models


def _start_at_the_present_version(apps: Any, editor: Any) -> None:
    apps.get_model("orders", "Order").objects.update(heading_version=models.F("version"))


class Migration(migrations.Migration):
    dependencies = [("orders", "0002_guards")]

    operations = [
        migrations.AddField(model_name="customer", name="version", field=models.PositiveIntegerField(default=1)),
        migrations.AddField(model_name="order", name="heading_version", field=models.PositiveIntegerField(default=1)),
        migrations.AddField(model_name="order", name="retitled_at", field=models.DateTimeField(null=True)),
        migrations.RunPython(_start_at_the_present_version, migrations.RunPython.noop),
    ]
