"""Database triggers that refuse to change signed records, whoever asks. Released migrations call this module.

SQLite drops a table's triggers when a migration rebuilds it, so such a migration must guard the table again.
"""

from typing import Any

from django.db import migrations

_POSTGRES_FUNCTION = """
CREATE OR REPLACE FUNCTION gofro_refuse() RETURNS trigger AS $$
BEGIN RAISE EXCEPTION 'A signed record cannot be changed' USING ERRCODE = 'integrity_constraint_violation'; END
$$ LANGUAGE plpgsql
"""


def guard(table: str, *, columns: tuple[str, ...] = (), when: str = "") -> migrations.RunPython:
    """No row is deleted or updated. `columns` and `when`, a condition on OLD, narrow the guard."""
    events = {
        "update": "UPDATE OF " + ", ".join(f'"{c}"' for c in columns) if columns else "UPDATE",
        "delete": "DELETE",
    }

    def drop(apps: Any, editor: Any) -> None:
        for name in events:
            on_table = f" ON {table}" if editor.connection.vendor == "postgresql" else ""
            editor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{name}{on_table}")

    def create(apps: Any, editor: Any) -> None:
        drop(apps, editor)
        action = "BEGIN SELECT RAISE(ABORT, 'A signed record cannot be changed'); END"
        if editor.connection.vendor == "postgresql":
            editor.execute(_POSTGRES_FUNCTION, params=None)
            action = "EXECUTE FUNCTION gofro_refuse()"
        for name, event in events.items():
            condition = f"WHEN ({when})" if when else ""
            editor.execute(
                f"CREATE TRIGGER {table}_no_{name} BEFORE {event} ON {table} FOR EACH ROW {condition} {action}"
            )

    return migrations.RunPython(create, drop)
