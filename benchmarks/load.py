"""Twenty users on PostgreSQL, with a tenth of the data and with all of it.

python -m benchmarks.load postgresql://USER@127.0.0.1/postgres
"""

import random
import re
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, OpenerDirector, ProxyHandler, build_opener

import psycopg

from benchmarks.load_data import IN_THE_SHOP, PIECES_AN_ORDER, STEP, grow
from tests.servers import Site

USERS, SECONDS = 20, 60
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


def p95_by_page(urls: list[str], passwords: dict[str, str], orders: int) -> dict[str, float]:
    """Each user waits a second, on average, between pages. Any error stops the run."""
    timings = defaultdict(list)
    sessions = [(urls[n // 4 % 2], ROLES[n % 4]) for n in range(USERS)]
    users = [(url, role, *signed_in(url, role, passwords[role])) for url, role in sessions]
    end = time.monotonic() + SECONDS

    def work(number: int) -> None:
        chance, (url, role, opener, token) = random.Random(number), users[number]
        while time.monotonic() < end:
            time.sleep(chance.uniform(0, 2))
            name, copy = (
                chance.choice([*PAGES, *["saving a reading"] * 4 * (role == "inspector")]),
                chance.randint(1, orders),
            )
            path, form = PAGES.get(name, "/p/{piece}/readings/"), None
            if name not in PAGES:
                copy = chance.randrange(IN_THE_SHOP, orders + 1, IN_THE_SHOP)
                form = urlencode({"reading:web_offset:0": "1", "instrument": 1, "csrfmiddlewaretoken": token}).encode()
            path = path.format(copy=copy, order=copy * STEP + 1, piece=copy * STEP + chance.randint(1, PIECES_AN_ORDER))
            start = time.perf_counter()
            opener.open(url + path, form).read()
            timings[name].append(time.perf_counter() - start)

    with ThreadPoolExecutor(USERS) as pool:
        list(pool.map(work, range(USERS)))
    return {name: 1000 * statistics.quantiles(times, n=20)[-1] for name, times in timings.items()}


def measure(server: str, orders: int) -> dict[str, float]:
    name = f"gofro_load_{time.time_ns()}"
    with psycopg.connect(server, autocommit=True) as admin, tempfile.TemporaryDirectory() as folder:
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        site = Site(Path(folder), GOFRO_DATABASE_URL=urlsplit(server)._replace(path=f"/{name}").geturl())
        try:
            urls = [site.serve(command).url for command in ("demo", "serve")]
            grow(site.environment["GOFRO_DATABASE_URL"], orders)
            return p95_by_page(urls, site.passwords, orders)
        finally:
            site.close()
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main() -> None:
    small, large = measure(sys.argv[1], 500), measure(sys.argv[1], 5000)
    print("| Page | p95 at 500 orders, ms | p95 at 5,000 orders, ms | Ratio |\n|---|---|---|---|")
    for name in sorted(small):
        print(f"| {name} | {small[name]:.0f} | {large[name]:.0f} | {large[name] / small[name]:.1f} |")


if __name__ == "__main__":
    main()
