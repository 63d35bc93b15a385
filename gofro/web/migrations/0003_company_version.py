from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("web", "0002_discarded_files")]

    operations = [
        migrations.AddField(model_name="company", name="version", field=models.PositiveIntegerField(default=0))
    ]
