"""Real `gofro` processes on loopback, each with its own data, and the services that they need."""

import http.client
import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import psycopg
import pytest

ROOT = Path(__file__).parent.parent


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen in time"
        time.sleep(0.05)
    return result


def kill(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL) if hasattr(os, "killpg") else process.kill()
    process.wait()


class Site:
    def __init__(self, folder, **environment):
        folder.mkdir(parents=True, exist_ok=True)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("GOFRO_", "DJANGO_"))}
        own = {"GOFRO_DATA_DIR": str(folder / "data"), "GOFRO_LANGUAGE": "en", "GOFRO_API_RATE": "100000/min"}
        self.folder, self.environment = folder, {**inherited, **own, **environment}
        self.processes, self.passwords, self._tokens = [], {}, {}

    def run(self, *arguments, expect=0):
        command = [sys.executable, "-m", "gofro", *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, capture_output=True, encoding="utf-8", cwd=ROOT)
        assert done.returncode == expect, done.stderr
        return done.stdout + done.stderr

    def spawn(self, *arguments, module="gofro"):
        log = self.folder / f"{len(self.processes)}.log"
        with log.open("wb") as output:
            command = [sys.executable, "-m", module, *arguments]
            process = subprocess.Popen(
                command, env=self.environment, stdout=output, stderr=output, cwd=ROOT, start_new_session=True
            )
        process.output = lambda: log.read_text(encoding="utf-8")
        self.processes.append(process)
        return process

    def serve(self, command="serve", module="gofro", threads=24):
        server = self.server = self.spawn(command, "--port", "0", "--threads", str(threads), module=module)
        until(lambda: "Gofro is at" in server.output() or server.poll() is not None)
        assert server.poll() is None, server.output()
        self.url = re.search(r"Gofro is at (\S+)/", server.output())[1]
        self.passwords |= dict(re.findall(r"^  (\w+) +(\w{4}-\S+)$", server.output(), re.M))
        return self

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=180)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            content = response.read()
        finally:
            connection.close()
        return response.status, json.loads(content) if response.getheader(
            "Content-Type"
        ) == "application/json" else content

    def token(self, role):
        if role not in self._tokens:
            credentials = json.dumps({"username": role, "password": self.passwords[role]})
            self._tokens[role] = self.request(
                "POST", "/api/v1/tokens/", credentials, {"Content-Type": "application/json"}
            )[1]["secret"]
        return self._tokens[role]

    def call(self, role, path, data=None):
        headers = {"Authorization": f"Bearer {self.token(role)}", "Content-Type": "application/json"}
        return self.request(
            "GET" if data is None else "POST", f"/api/v1/{path}", None if data is None else json.dumps(data), headers
        )

    def api(self, role, path, data=None):
        status, answer = self.call(role, path, data)
        assert status < 300, answer
        return answer

    def wait_for(self, role, job, *statuses):
        return until(
            lambda: (now := self.api(role, f"jobs/{job['id']}/"))["status"] in (statuses or ("done", "failed")) and now
        )

    def do(self, role, path, data):
        job = self.wait_for(role, self.api(role, path, data))
        assert job["status"] == "done", job
        return job

    def approved_order(self, members, number="T1"):
        order = self.api("sales", "orders/", {"order": number, "members": members})["id"]
        self.api("sales", f"orders/{order}/confirm/", {})
        self.do("designer", f"orders/{order}/check/", {})
        self.api(
            "designer",
            f"orders/{order}/approve/",
            {"waivers": [{"mark": m["mark"], "reason": "A test"} for m in members]},
        )
        return order

    def close(self):
        for process in self.processes:
            kill(process)


@pytest.fixture(scope="session")
def demo_backup(tmp_path_factory):
    """The example site as an archive beside its data folder, with its passwords."""
    site = Site(tmp_path_factory.mktemp("demo"))
    try:
        site.serve("demo").run("backup", site.folder / "demo.zip")
    finally:
        site.close()
    return site.folder / "demo.zip", site.passwords


@pytest.fixture
def new_site(tmp_path, demo_backup):
    """Makes sites that hold the example data, and are not yet served."""
    sites = []

    def make(empty=False, **environment):
        sites.append(site := Site(tmp_path / f"site{len(sites)}", **environment))
        site.passwords = dict(demo_backup[1])
        if not empty and "GOFRO_DATABASE_URL" in environment:
            site.run("restore", demo_backup[0])
        elif not empty:
            shutil.copytree(demo_backup[0].parent / "data", site.folder / "data")
        return site

    yield make
    for site in sites:
        site.close()


@pytest.fixture
def postgres_url():
    """Of a new, empty database."""
    if not (server := os.environ.get("GOFRO_TEST_POSTGRES_URL")):
        pytest.skip(
            "PostgreSQL is absent: set GOFRO_TEST_POSTGRES_URL to a server on which the tests may create databases"
        )
    name = f"gofro_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Broker:
    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url, self.log = f"redis://127.0.0.1:{self.port}/0", folder / "redis.log"
        self.start()

    def start(self):
        with self.log.open("wb") as output:
            command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
            self.process = subprocess.Popen(command, stdout=output, cwd=self.log.parent, start_new_session=True)
        until(lambda: "Ready to accept" in self.log.read_text())

    def stop(self):
        kill(self.process)


@pytest.fixture
def broker(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("Redis is absent: redis-server is not on PATH")
    yield (running := Broker(tmp_path))
    running.stop()


@pytest.fixture
def s3():
    """The environment of a site whose files are on a mock S3, and a client of its bucket."""
    import boto3
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    options = {
        "endpoint_url": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
        "region_name": "us-east-1",
        "bucket_name": f"gofro-{secrets.token_hex(4)}",
        "access_key": "dummy",
        "secret_key": "dummy",
    }
    environment = {
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "AWS_MAX_ATTEMPTS": "1",
        "no_proxy": "127.0.0.1",
        "GOFRO_STORAGE": json.dumps({"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}),
    }
    with pytest.MonkeyPatch.context() as patch:
        for name, value in environment.items():
            patch.setenv(name, value)
        session = boto3.Session(options["access_key"], options["secret_key"], region_name=options["region_name"])
        bucket = session.resource("s3", endpoint_url=options["endpoint_url"]).Bucket(options["bucket_name"])
        bucket.create()
        yield SimpleNamespace(environment=environment, bucket=bucket, stop=server.stop)
    server.stop()
