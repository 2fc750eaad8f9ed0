"""A Pinwork worker in Python's standard library.

    pinwork serve --catalog examples/catalog.json
    python3 examples/worker.py
    curl localhost:4780/v1/apps/default/jobs --json '{"payload":{"kind":"CountWords","data":{"text":"a b"}}}'

A Publish job is a workflow: it saves steps, waits for the signal "approval", and sleeps.
It reads PINWORK_URL, PINWORK_TOKEN (the role `worker` is enough) and PINWORK_LEASE_MS.
"""

import http.client
import json
import os
import queue
import socket
import sys
import threading
import time
import traceback
import urllib.error
import urllib.parse
import urllib.request

URL = os.environ.get("PINWORK_URL", "http://127.0.0.1:4780").rstrip("/")
TOKEN = os.environ.get("PINWORK_TOKEN")
LEASE_MS = int(os.environ.get("PINWORK_LEASE_MS", 30_000))
WORKER = {"name": "count-words", "host": socket.gethostname(), "pid": os.getpid()}
CONCURRENCY = 10
MAX_RESULT_BYTES = 1024 * 1024


def count_words(data, config, job):
    words = data["text"].split()
    if not words:
        raise ValueError("The text has no words")
    return {"words": len(words)}


def publish(data, config, job):
    """Runs from its start each time that the job wakes, and passes over what it has done."""
    draft = job.step("draft", lambda: {"words": sum(part["result"]["words"] for part in job.dependencies())})
    approval = job.wait_for_signal("approval", timeout_ms=3 * 86_400_000)
    if approval is TIMED_OUT:
        return {"published": False}
    job.sleep("embargo", data["embargoMs"])
    return job.step("publish", lambda: {"published": True, "approval": approval, **draft})


# "Kind@1" takes only the versions that this code understands. Newer jobs wait for a newer worker.
HANDLERS = {"CountWords@1": count_words, "Publish@1": publish}


class Refused(Exception):
    """The server said no, and would say so again."""

    def __init__(self, problem):
        super().__init__(problem["detail"])
        self.code = problem["code"]


def encode(value):
    text = json.dumps(value, allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


def call(method, path, body=None):
    """Calls the API, riding out outages: a settlement or a step is safe to repeat, and a lease lost on the way expires."""
    headers = {"Content-Type": "application/json"}
    if TOKEN:
        headers["Authorization"] = f"Bearer {TOKEN}"
    request = urllib.request.Request(URL + path, None if body is None else encode(body), headers, method=method)
    while True:
        try:
            with urllib.request.urlopen(request, timeout=70) as response:
                return json.loads(response.read() or "null")
        except urllib.error.HTTPError as error:
            if error.code < 500 and error.code != 429:
                raise Refused(json.load(error)) from None
            print(f"Retrying after status {error.code}", file=sys.stderr)
        except (OSError, http.client.HTTPException) as error:
            print(f"Retrying after {error}", file=sys.stderr)
        time.sleep(1)


class GivenBack(BaseException):
    """The job sleeps or waits, or its lease is lost. It is no Exception, so that handlers do not catch it."""


TIMED_OUT = object()


class Job:
    """A leased job's steps, sleeps, signals and dependencies."""

    def __init__(self, item):
        self.item = item
        self.names = set()

    def step(self, name, work):
        """Runs work() unless its result is saved, and gives what is saved."""
        self._use(name)
        if name in self.item["steps"]:
            return self.item["steps"][name]
        began = time.monotonic()
        body = {"result": work(), "durationMs": round(1000 * (time.monotonic() - began))}
        return self._call("PUT", "steps/" + urllib.parse.quote(name, safe=""), body)["result"]

    def sleep(self, name, ms):
        self._use(name)
        if name not in self.item["steps"]:
            self._call("POST", "sleep", {"name": name, "delayMs": ms})
            raise GivenBack

    def wait_for_signal(self, name, timeout_ms=None):
        """Gives the signal's data, or TIMED_OUT."""
        self._use(name)
        if name in self.item["signals"] or name in self.item["timedOut"]:
            return self.item["signals"].get(name, TIMED_OUT)
        self._call("POST", "wait", {"signal": name, "timeoutMs": timeout_ms})
        raise GivenBack

    def dependencies(self):
        """Yields the jobs that this one waited for, with their states and results."""
        path = "dependencies"
        while path:
            page = self._call("GET", path)
            yield from page["items"]
            path = page["next"] and f"dependencies?cursor={page['next']}"

    def _use(self, name):
        if name in self.names:
            raise ValueError(f"The name {name!r} is used twice")
        self.names.add(name)

    def _call(self, method, path, body=None):
        try:
            return call(method, f"/v1/leases/{self.item['lease']}/{path}", body)
        except Refused as refusal:
            if refusal.code == "lease-lost":
                raise GivenBack from None
            raise


held = set()  # The leases to renew
ended = queue.SimpleQueue()  # Settlements that wait to be sent
slots = threading.Semaphore(CONCURRENCY)


def work(item):
    """Runs a job, and gives the fields of its settlement."""
    payload = item["job"]["payload"]
    try:
        handler = HANDLERS[f"{payload['kind']}@{payload['version']}"]
        result = handler(payload["data"], item["config"], Job(item))
        if len(encode(result)) > MAX_RESULT_BYTES:
            raise ValueError("The result is too large")
        return {"outcome": "complete", "result": result}
    except Exception:
        return {"outcome": "fail", "message": traceback.format_exc()[-8000:]}


def run(item):
    try:
        ended.put({"lease": item["lease"], **work(item)})
    except GivenBack:
        let_go(item)


def let_go(item):
    held.discard(item["lease"])
    slots.release()


def settle_forever():
    """Sends all the settlements that have gathered in one call. Each item is answered by itself."""
    while True:
        items = [ended.get()]
        while not ended.empty():
            items.append(ended.get())
        for item, answer in zip(items, call("POST", "/v1/leases/settle", {"items": items})["items"]):
            if not answer["settled"] and answer["code"] != "lease-lost" and item["outcome"] != "fail":
                ended.put({"lease": item["lease"], "outcome": "fail", "message": answer["detail"]})
                continue
            if not answer["settled"]:
                print(answer["detail"], file=sys.stderr)
            let_go(item)


def renew_forever():
    """Renews every lease in one call. The settlement of one that is lost will be refused in the same way."""
    while True:
        time.sleep(LEASE_MS / 3000)
        if held:
            call("POST", "/v1/leases/heartbeat", {"items": [{"lease": lease} for lease in held.copy()]})


def lease_forever():
    """Asks for as many jobs as there are free slots."""
    while True:
        slots.acquire()
        free = 1
        while slots.acquire(blocking=False):
            free += 1
        request = {"kinds": list(HANDLERS), "max": free, "leaseMs": LEASE_MS, "waitMs": 30_000, "worker": WORKER}
        items = call("POST", "/v1/leases", request)["items"]
        for _ in range(free - len(items)):
            slots.release()
        for item in items:
            held.add(item["lease"])
            threading.Thread(target=run, args=(item,), daemon=True).start()


def main():
    errors = queue.SimpleQueue()
    threading.excepthook = lambda thread: errors.put(thread.exc_value)
    for loop in (lease_forever, renew_forever, settle_forever):
        threading.Thread(target=loop, daemon=True).start()
    raise errors.get()


if __name__ == "__main__":
    try:
        main()
    except Refused as refusal:
        sys.exit(str(refusal))
    except KeyboardInterrupt:
        pass
