"""`gofro` with its races and its imports slowed, so that a test can step into them.

With GOFRO_TEST_UNLOCKED it also takes no row locks: the control, which shows that a test would catch a race.
"""

import os
import time

import django
from django.db.models import QuerySet

from gofro.cli.main import run


def slow(module, name, seconds):
    work = getattr(module, name)

    def slowed(*arguments, **named):
        result = work(*arguments, **named)
        print(f"inside {name}", flush=True)
        time.sleep(seconds)
        return result

    setattr(module, name, slowed)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "gofro.settings"
    django.setup()
    from design import services
    from orders.services import members
    from production.services import release, shipping

    slow(release, "give_serials", 0.5)
    slow(shipping, "_accepted", 0.5)
    if os.environ.get("GOFRO_TEST_STALL") == "import":
        slow(members, "apply_changes", 600)
    if os.environ.get("GOFRO_TEST_STALL") == "check":
        slow(services, "save_checks", 600)
    if os.environ.get("GOFRO_TEST_STALL") == "draw":
        from drawings import services as drawing_services

        slow(drawing_services, "store", 600)
    if os.environ.get("GOFRO_TEST_STALL") == "order":
        from orders.services import life

        slow(life, "save_heading", 1)
    if os.environ.get("GOFRO_TEST_UNLOCKED"):
        QuerySet.select_for_update = lambda rows, **options: rows
    run()
