from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("orders", "0001_initial")]
    operations = [
        guard("orders_revision"),
        guard("orders_pricelist"),
        guard("orders_quote", when="OLD.sent_at IS NOT NULL"),
    ]
