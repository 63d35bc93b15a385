"""Grows the example site to ten years of work, by copying its order in production inside PostgreSQL."""

import psycopg

PIECES_AN_ORDER, READINGS_A_PIECE = 40, 10
STEP = 1000
"""Copy `g` of a row has the id `g * STEP` more than the row."""
IN_THE_SHOP = 50
"""One order in so many is still in production."""


def grow(url: str, orders: int) -> None:
    with psycopg.connect(url, autocommit=True) as database:
        # The copies are consistent as they are made, and checking their keys would take minutes.
        database.execute("SET session_replication_role = replica")

        def copy(table: str, where: str, links: str = "", each: int = 1, **changes: str) -> None:
            """`links` are columns that point at copied rows; with `each`, `u` counts the copies in an order."""
            names = [column.name for column in database.execute(f"SELECT * FROM {table} LIMIT 0").description or ()]
            values = {name: f"g * {STEP} + t.{name}" for name in ("id", *links.split())} | changes
            listed = ", ".join(values.get(name, f't."{name}"') for name in names)
            copies = f"generate_series(1, {orders}) g, generate_series(1, {each}) u"
            database.execute(f"INSERT INTO {table} SELECT {listed} FROM {copies}, {table} t WHERE {where} ORDER BY 1")
            database.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), (SELECT max(id) FROM {table}))")

        working, own = f"mod(g, {IN_THE_SHOP}) = 0", f"g * {STEP} + u"
        serial = "'n' || g || '-' || u"
        stage = "(ARRAY['cutting', 'fitting', 'weld_check', 'painting', 'shipping'])[1 + mod(u, 5)]"
        copy(
            "orders_order",
            "t.id = 1",
            number="'N' || g",
            key="'n' || g",
            status=f"CASE WHEN {working} THEN 'in_production' ELSE 'shipped' END",
        )
        copy("orders_member", "t.order_id = 1", "order_id")
        copy("orders_revision", "t.member_id <= 2", "member_id")
        copy("design_checkrecord", "t.revision_id <= 2", "revision_id")
        copy("design_approval", "t.revision_id <= 2", "revision_id check_record_id")
        copy("drawings_drawing", "t.order_id = 1", "order_id revision_id", token="g || 'x' || t.id")
        copy("audit_entry", "t.order_id = 1", "order_id")
        piece = {"id": own, "unit": "u", "serial": serial, "key": serial, "shipment_id": "NULL"}
        piece["stage"] = f"CASE WHEN {working} THEN {stage} ELSE 'shipped' END"
        copy("production_piece", "t.id = 1", "order_id member_id drawing_id", PIECES_AN_ORDER, **piece)
        of_piece = {"id": f"({own})::bigint * 100 + t.id", "piece_id": own}
        copy("production_reading", f"t.id <= {READINGS_A_PIECE}", each=PIECES_AN_ORDER, **of_piece)
        copy("production_record", "t.piece_id = 1", each=PIECES_AN_ORDER, **of_piece)
        database.execute("VACUUM ANALYZE")
        database.execute("CHECKPOINT")
