import os
import re
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.cookiejar import CookieJar
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psycopg
import pytest
import redis

from tests.processes.test_races import MEMBER, SLOW
from tests.servers import kill, until

ENQUIRY = 3


def checks_logged(site):
    history = site.api("designer", f"history/?order_id={ENQUIRY}")["results"]
    return sum(entry["action"].startswith("Members checked") for entry in history)


def stalled(site, step, start):
    site.environment["GOFRO_TEST_STALL"] = step
    process = start()
    del site.environment["GOFRO_TEST_STALL"]
    return process


@pytest.mark.slow
def test_a_killed_worker_fails_its_job_and_a_retry_doubles_nothing(new_site, postgres_url, broker):
    site = new_site(GOFRO_DATABASE_URL=postgres_url, GOFRO_BROKER_URL=broker.url, GOFRO_JOB_SILENCE_SECONDS="4").serve()
    worker = stalled(site, "check", lambda: site.spawn("worker", "--concurrency", "1", module=SLOW))
    job = site.api("designer", f"orders/{ENQUIRY}/check/", {})
    until(lambda: checks_logged(site))
    kill(worker)
    assert "No worker finished" in site.wait_for("designer", job, "failed")["message"]
    site.spawn("worker")
    assert site.do("designer", f"jobs/{job['id']}/retry/", {})["result"]["passed"] == 2
    assert checks_logged(site) == 1


@pytest.mark.slow
def test_a_worker_draws_a_large_order_in_processes_of_its_own(new_site, broker):
    site = new_site(GOFRO_BROKER_URL=broker.url).serve()
    site.spawn("worker")
    members = [{**MEMBER, "mark": f"Б{number}"} for number in range(16)]
    order = site.api("sales", "orders/", {"order": "L", "members": members})["id"]
    assert site.do("designer", f"orders/{order}/draw/", {})["result"] == {"drawn": 16}


@pytest.mark.slow
def test_a_broker_that_is_down_and_a_task_delivered_twice(new_site, broker):
    site = new_site(GOFRO_BROKER_URL=broker.url).serve()
    broker.stop()
    job = site.wait_for("sales", site.api("sales", "quotes/", {"order_id": ENQUIRY}))
    assert (job["status"], "cannot be reached" in job["message"]) == ("failed", True)

    broker.start()
    site.api("sales", f"jobs/{job['id']}/retry/", {})
    queue = redis.Redis.from_url(broker.url)
    queue.lpush("gofro", queue.lindex("gofro", 0))
    site.spawn("worker")
    assert site.wait_for("sales", job)["status"] == "done"
    site.do("designer", f"orders/{ENQUIRY}/check/", {})
    history = site.api("sales", f"history/?order_id={ENQUIRY}")["results"]
    assert (queue.llen("gofro"), sum("drafted" in entry["action"] for entry in history)) == (0, 1)


@pytest.mark.slow
def test_a_server_killed_mid_import_saves_nothing(new_site):
    site = new_site()
    stalled(site, "import", lambda: site.serve(module=SLOW))
    order = {"order": "K", "members": [MEMBER]}

    def send():
        with suppress(OSError):
            site.call("sales", "orders/", order)

    threading.Thread(target=send).start()
    until(lambda: "inside apply_changes" in site.server.output())
    kill(site.server)
    assert site.serve().api("sales", "orders/?number=K")["count"] == 0
    assert len(site.api("sales", "orders/", order)["members"]) == 1


@pytest.mark.slow
def test_the_embedded_worker_takes_its_job_up_again_after_a_restart(new_site):
    site = new_site()
    stalled(site, "check", lambda: site.serve(module=SLOW))
    job = site.api("designer", f"orders/{ENQUIRY}/check/", {})
    until(lambda: checks_logged(site))
    kill(site.server)
    assert site.serve().wait_for("designer", job)["status"] == "done"
    assert checks_logged(site) == 1


@pytest.mark.slow
def test_a_job_that_starts_while_the_database_is_away_waits_for_it(new_site, postgres_url, broker):
    site = new_site(GOFRO_DATABASE_URL=postgres_url, GOFRO_BROKER_URL=broker.url).serve()
    worker = site.spawn("worker", "--concurrency", "1")
    site.do("sales", "quotes/", {"order_id": ENQUIRY})
    os.killpg(worker.pid, signal.SIGSTOP)
    job = site.api("designer", f"orders/{ENQUIRY}/check/", {})
    name = urlsplit(postgres_url).path[1:]
    with psycopg.connect(os.environ["GOFRO_TEST_POSTGRES_URL"], autocommit=True) as server:
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s", [name])
        os.killpg(worker.pid, signal.SIGCONT)
        until(lambda: "not currently accepting" in worker.output() or "terminating connection" in worker.output())
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    until(lambda: site.api("designer", f"jobs/{job['id']}/")["status"] == "done", 30)
    assert checks_logged(site) == 1


@pytest.mark.slow
def test_a_frozen_broker_fails_the_job_and_its_late_message_does_nothing(new_site, broker):
    site = new_site(GOFRO_BROKER_URL=broker.url).serve()
    site.api("sales", "quotes/", {"order_id": ENQUIRY})
    broker.process.send_signal(signal.SIGSTOP)
    job = site.api("designer", f"orders/{ENQUIRY}/check/", {})
    assert (job["status"], "cannot be reached" in job["message"]) == ("failed", True)
    broker.process.send_signal(signal.SIGCONT)
    site.spawn("worker", "--concurrency", "1")
    site.do("designer", f"orders/{ENQUIRY}/selection/", {})
    assert checks_logged(site) == 0
    site.do("designer", f"jobs/{job['id']}/retry/", {})
    assert checks_logged(site) == 1


def living_in_group(process):
    listed = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True, check=True).stdout
    return sum(int(group) == process.pid and state[0] != "Z" for group, state in map(str.split, listed.splitlines()))


@pytest.mark.slow
@pytest.mark.skipif(os.cpu_count() < 2, reason="One core draws with no further processes")
@pytest.mark.parametrize(("command", "how"), [("serve", "SIGKILL"), ("serve", "SIGTERM"), ("worker", "SIGKILL")])
def test_drawing_processes_end_with_the_one_that_started_them(new_site, broker, command, how):
    if command == "serve":
        site = new_site()
        process = stalled(site, "draw", lambda: site.serve(module=SLOW).server)
    else:
        site = new_site(GOFRO_BROKER_URL=broker.url).serve()
        process = stalled(site, "draw", lambda: site.spawn("worker", "--concurrency", "1", module=SLOW))
    members = [{**MEMBER, "mark": f"Б{number}"} for number in range(16)]
    order = site.api("sales", "orders/", {"order": "L", "members": members})["id"]
    site.api("designer", f"orders/{order}/draw/", {})
    until(lambda: "inside store" in process.output())
    assert living_in_group(process) >= 3
    process.send_signal(signal.Signals[how])
    until(lambda: living_in_group(process) == 0, 20)


@pytest.mark.slow
def test_a_form_sent_twice_at_once_is_saved_once(new_site, postgres_url):
    site = new_site(GOFRO_DATABASE_URL=postgres_url)
    stalled(site, "order", lambda: site.serve(module=SLOW))
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def filled(path, **values):
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)"', browser.open(site.url + path).read().decode())[1]
        return site.url + path, urlencode({**values, "csrfmiddlewaretoken": token}).encode()

    browser.open(*filled("/login/", username="sales", password=site.passwords["sales"]))
    basis = {"code": "snip", "national_set": "default", "environment": "mild", "coating_um": 80}
    form = filled("/orders/new/", number="TWICE", language="ru", **basis)
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: browser.open(*form).url, range(2))
    assert first == second == f"{site.url}/orders/5/"
