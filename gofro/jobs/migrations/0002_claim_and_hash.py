from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        migrations.AddField(model_name="job", name="claim", field=models.CharField(blank=True, max_length=16)),
        migrations.AddField(model_name="job", name="file_sha256", field=models.CharField(blank=True, max_length=64)),
    ]
