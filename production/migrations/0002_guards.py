from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("production", "0001_initial")]
    operations = [
        guard("production_toleranceset"),
        guard("production_certificate"),
        guard("production_passport"),
        guard("production_step"),
        guard("production_nonconformance"),
        guard("production_resolution"),
        guard("production_reading"),
        guard("production_record"),
        guard("production_piece", when="OLD.stage = 'shipped'"),
        guard("production_shipment", when="OLD.status <> 'loading'"),
    ]
