from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("design", "0001_initial")]
    operations = [guard("design_checkrecord"), guard("design_approval")]
