from typing import Any

from django.db import migrations


def hold_the_corrected_heats(apps: Any, editor: Any) -> None:
    """Pieces now go by the heat that a certificate was corrected to. None that is on hold may come free by that."""
    certificates, holds = (apps.get_model("production", name).objects for name in ("Certificate", "Hold"))
    corrections = {one.supersedes_id: one for one in certificates.exclude(supersedes=None)}
    for hold in list(holds.filter(lifted_because="", welder=None)):
        for certificate in certificates.filter(heat_key=hold.heat_key, records__isnull=False).distinct():
            current = certificate
            while current.pk in corrections:
                current = corrections[current.pk]
            same = {"heat_key": current.heat_key, "reason": hold.reason, "lifted_because": ""}
            if not holds.filter(**same).exists():
                holds.create(**same, created_by_id=hold.created_by_id)
    # PostgreSQL alters no table that has checks pending, and a restore runs every migration in one transaction.
    editor.connection.check_constraints(table_names=["production_hold"])


class Migration(migrations.Migration):
    dependencies = [("production", "0003_versions_and_editions")]
    operations = [migrations.RunPython(hold_the_corrected_heats, migrations.RunPython.noop)]
