from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("catalog", "0001_initial")]
    operations = [guard("catalog_addedsteel")]
