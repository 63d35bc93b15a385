from django.db import migrations

from gofro.audit.guards import guard


class Migration(migrations.Migration):
    dependencies = [("drawings", "0001_initial")]
    operations = [
        guard("drawings_position"),
        guard("drawings_drawing", when="OLD.issue > 0"),
        guard("drawings_sheet", when="OLD.is_issued"),
        guard("drawings_drawingset", when="OLD.is_issued"),
    ]
