"""Twenty users on PostgreSQL, with a tenth of the data and with all of it.

python -m benchmarks.load postgresql://SUPERUSER@127.0.0.1/postgres
"""

import random
import re
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, OpenerDirector, ProxyHandler, build_opener

import psycopg

from benchmarks.load_data import IN_THE_SHOP, PIECES_AN_ORDER, STEP, grow
from tests.servers import Site

USERS, ROUNDS, SECONDS = 20, 8, 8
ROLES = ("sales", "designer", "shop", "inspector")
PAGES = {
    "home": "/",
    "orders": "/orders/",
    "order": "/orders/{order}/",
    "its history": "/orders/{order}/history/",
    "its pieces": "/orders/{order}/pieces/",
    "piece": "/p/{piece}/",
    "board": "/board/",
    "search": "/search/?q=n{copy}-1",
    "charts": "/charts/",
}


def signed_in(url: str, role: str, password: str) -> tuple[OpenerDirector, str]:
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def token(page: bytes) -> str:
        return re.findall(r'name="csrfmiddlewaretoken" value="(\w+)', page.decode())[0]

    form = {"username": role, "password": password, "csrfmiddlewaretoken": token(opener.open(f"{url}/login/").read())}
    return opener, token(opener.open(f"{url}/login/", urlencode(form).encode()).read())


class Factory:
    """Two web processes on a database of its own, and the users who are signed in to them."""

    def __init__(self, stack: ExitStack, server: str, orders: int) -> None:
        name, admin = f"gofro_load_{time.time_ns()}", stack.enter_context(psycopg.connect(server, autocommit=True))
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        stack.callback(admin.execute, f"DROP DATABASE {name} WITH (FORCE)")
        database = urlsplit(server)._replace(path=f"/{name}").geturl()
        site = Site(Path(stack.enter_context(tempfile.TemporaryDirectory())), GOFRO_DATABASE_URL=database)
        stack.callback(site.close)
        urls = [site.serve(command, threads=8).url for command in ("demo", "serve")]
        grow(database, orders)
        sessions = [(urls[n // 4 % 2], ROLES[n % 4]) for n in range(USERS)]
        self.users = [
            (random.Random(n), url, role, *signed_in(url, role, site.passwords[role]))
            for n, (url, role) in enumerate(sessions)
        ]
        self.orders, self.timings = orders, defaultdict[str, list[float]](list)

    def _work(self, number: int) -> None:
        """A user waits a second, on average, between pages. Any error stops the run."""
        (chance, url, role, opener, token), end = self.users[number], time.monotonic() + SECONDS
        while time.monotonic() + (pause := chance.uniform(0, 2)) < end:
            time.sleep(pause)
            name = chance.choice([*PAGES, *["saving a reading"] * 4 * (role == "inspector")])
            path, copy, form = PAGES.get(name, "/p/{piece}/readings/"), chance.randint(1, self.orders), None
            if name not in PAGES:
                copy = chance.randrange(IN_THE_SHOP, self.orders + 1, IN_THE_SHOP)
                form = urlencode({"reading:web_offset:0": "1", "instrument": 1, "csrfmiddlewaretoken": token}).encode()
            path = path.format(copy=copy, order=copy * STEP + 1, piece=copy * STEP + chance.randint(1, PIECES_AN_ORDER))
            start = time.perf_counter()
            opener.open(url + path, form).read()
            self.timings[name].append(1000 * (time.perf_counter() - start))

    def work(self) -> None:
        with ThreadPoolExecutor(USERS) as pool:
            list(pool.map(self._work, range(USERS)))


def main() -> None:
    with ExitStack() as stack:
        factories = [Factory(stack, sys.argv[1], orders) for orders in (500, 5000)]
        # In turns, so that both meet the same state of the machine. The first turn warms the processes.
        for turn in range(ROUNDS + 1):
            for factory in factories:
                factory.work()
                if turn == 0:
                    factory.timings.clear()
    print("| Page | p95 at 500 orders, ms | p95 at 5,000 orders, ms | Ratio |\n|---|---|---|---|")
    for name in sorted(factories[0].timings):
        small, large = (statistics.quantiles(factory.timings[name], n=20)[-1] for factory in factories)
        print(f"| {name} | {small:.0f} | {large:.0f} | {large / small:.1f} |")


if __name__ == "__main__":
    main()
