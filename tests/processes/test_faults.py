import threading
from contextlib import suppress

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


def test_a_worker_draws_a_large_order_in_processes_of_its_own(new_site, broker):
    site = new_site(GOFRO_BROKER_URL=broker.url).serve()
    site.spawn("worker")
    members = [{**MEMBER, "mark": f"Б{number}"} for number in range(16)]
    order = site.api("sales", "orders/", {"order": "L", "members": members})["id"]
    assert site.do("designer", f"orders/{order}/draw/", {})["result"] == {"drawn": 16}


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


def test_the_embedded_worker_takes_its_job_up_again_after_a_restart(new_site):
    site = new_site()
    stalled(site, "check", lambda: site.serve(module=SLOW))
    job = site.api("designer", f"orders/{ENQUIRY}/check/", {})
    until(lambda: checks_logged(site))
    kill(site.server)
    assert site.serve().wait_for("designer", job)["status"] == "done"
    assert checks_logged(site) == 1
