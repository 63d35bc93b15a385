from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [guard("audit_entry")]
