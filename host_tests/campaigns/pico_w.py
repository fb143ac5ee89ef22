"""Puts an emulated Pico W, with everything on, through its paces. Prints what it saw, as JSON.

    python -m campaigns.pico_w [--measure PAGE]

With --measure, it goes on to browsers and the heap, and rewrites the figures in that page.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from seebeck_tools.files.markdown import markdown_table, write_block
from support.counterparts import AlertReceiver, Mosquitto, PatientRelay
from support.networked import CHROME, Reply, WebSocketClient, everything_on, request_for
from support.pico_w import GATEWAY, PicoW, in_a_namespace, open_tap

HEADERS = "Host: kiln.local\r\n" + CHROME
# Once HEAP? has been asked, it collects after every turn of the network, and keeps the least.
WATCHING_THE_HEAP = b"""
import gc, seebeck.app, seebeck.instrument.network as network
def create(instrument, options, real=network.create):
    station = real(instrument, options)
    def heap(request):
        global lowest
        gc.collect()
        lowest = min(lowest or 1 << 29, gc.mem_free())
        return str(lowest)
    def poll(real=station.poll):
        wait_ms = real()
        if lowest and not wait_ms:
            heap(None)
        return wait_ms
    station.poll = poll
    instrument.output_commands += (("HEAP?", heap),)
    return station
lowest, network.create = 0, create
seebeck.app.run()
"""


class Browser:
    """Makes the page's requests, at the page's pace."""

    def __init__(self, pico):
        self._pico, self._paths = pico, ["/", "/page.json", "/log.bin?1"]
        self._client, self._due_ms, self.statuses = None, 0, []

    def pump(self):
        if self._client:
            self._client.pump()
            if self._client.is_closed:
                reply = Reply(self._client.received)
                is_whole = len(reply.body) == int(reply.headers.get("content-length", -1))
                self.statuses.append(is_whole and reply.status)
                self._client.socket.close()
                self._client, self._due_ms = None, self._pico.now_ms + 2000 * (not self._paths)
        elif self._pico.now_ms >= self._due_ms:
            path = self._paths.pop(0) if self._paths else "/page.json"
            self._client = self._pico.connect().send(request_for(path, HEADERS))

    def has_had(self, count):
        return len(self.statuses) >= count and not self._client


def get(pico, path):
    client = pico.connect().send(request_for(path, HEADERS))
    with client.socket:
        return Reply(client.read(step_ms=2))


def answer_times_ms(pico, connected_for_ms):
    times_ms = []
    for count in range(7):
        pico.pass_time(100 + 36 * count)  # across the period of lwIP's timer
        client = pico.connect()
        pico.pass_time(connected_for_ms)
        began_ms = pico.now_ms
        with client.socket:
            reply = Reply(client.send(request_for("/readings", HEADERS)).read(step_ms=2))
        assert reply.status == 200
        times_ms.append(pico.now_ms - began_ms)
    return times_ms


def browse(pico, requests_each):
    browsers = [Browser(pico), Browser(pico)]
    for browser in browsers:
        pico.companions.append(browser)
    pico.wait_for(lambda: all(each.has_had(requests_each) for each in browsers), 60_000)
    del pico.companions[-2:]
    return [status for each in browsers for status in each.statuses]


def stall(pico):
    """Two clients ask for more than all the sockets can hold between them, and read none of it."""
    clients = [pico.connect(buffer_bytes=1) for _ in range(2)]
    pico.pass_time(60)
    for client in clients:
        client.send(request_for("/"))
    pico.pass_time(1000)
    return clients


def send_rubbish(pico):
    for port in (80, 5025):
        client = pico.connect(port).send(random.Random(1).randbytes(3000))
        for _ in range(10):
            pico.pass_time(50)
            client.push()
        client.socket.close()
    pico.pass_time(200)  # a goodbye that is lost would leave a lasting client's place taken


def latest_reading_ms(pico):
    """How much later than the promptest any reading came."""
    lines = [(at_ms, json.loads(line)) for at_ms, line in pico.lines if line.startswith("{")]
    delays = [at_ms - reading["time_ms"] for at_ms, reading in lines]
    return round(max(delays) - min(delays))


def try_each_service(pico, broker, receiver):
    pico.wait_for(lambda: broker.readings(2) and receiver.texts)
    seen = {"state": pico.ask("STR:FORM JSONL;:CALC:LIM:UPP 250,(@1);:NETW:STAT?")}
    stalled = stall(pico)
    stalled[0].socket.close()
    seen["readings"] = get(pico, "/readings").json()
    stalled[1].socket.close()
    script, artisan = pico.connect(5025), WebSocketClient(pico.connect())
    seen["scpi"], seen["artisan"] = script.ask("FETC? (@1)"), artisan.get_data(7)
    script.socket.close(), artisan.client.socket.close()
    pico.wait_for(lambda: len(receiver.texts) == 2)
    return seen | {
        "alerts": list(receiver.texts),
        "published": broker.readings(1)[0],
        "discovery": json.loads(broker.payloads("/config")[0]),
    }


def crowd(pico, broker):
    """The statuses of pages that load one after another, with every other client connected."""
    script, artisan = pico.connect(5025), WebSocketClient(pico.connect())
    statuses = []
    for count in range(8):
        assert script.ask("FETC?") and artisan.get_data(count)
        broker.client.publish("homeassistant/status", "online")  # so the board announces itself
        statuses += browse(pico, 3)
    script.socket.close(), artisan.client.socket.close()
    pico.pass_time(200)
    return statuses


def measure(pico, broker):
    seen = {"statuses": browse(pico, 4) + crowd(pico, broker)}
    seen |= {"new_ms": answer_times_ms(pico, 0), "open_ms": answer_times_ms(pico, 100)}
    send_rubbish(pico)
    pico.is_in_range = False
    pico.pass_time(1500)
    pico.is_in_range = True
    pico.ask("LOG:SEGM?")  # which writes the log
    seen |= {"late_ms": latest_reading_ms(pico), "idle_bytes": int(pico.ask("HEAP?"))}
    script, artisan = pico.connect(5025), WebSocketClient(pico.connect())
    assert "Kiln" in script.ask("status") + script.read(b"Flue").decode() and artisan.get_data(1)
    assert b"uptime" in get(pico, "/metrics").body
    seen["statuses"] += browse(pico, 3)
    artisan.client.socket.close()
    assert b",Flue,K," in get(pico, "/log.csv").body
    script.socket.close()
    return seen | {"lowest_bytes": int(pico.ask("HEAP?"))}


def run(is_measuring):
    tap = open_tap()
    with (
        tempfile.TemporaryDirectory() as folder,
        Mosquitto(Path(folder), GATEWAY) as broker,
        PatientRelay(broker) as relay,
        AlertReceiver(GATEWAY) as receiver,
    ):
        profile = everything_on(mqtt=f"mqtt://broker.test:{relay.port}")
        files = {"main.py": WATCHING_THE_HEAP} if is_measuring else {}
        files["seebeck_log/00000001"] = bytes(4000)  # as long as a full segment
        pico = PicoW(tap, profile, {"alert_url": receiver.url}, files)
        pico.lan.addresses = dict.fromkeys(("broker.test", "time.test"), GATEWAY)
        pico.companions += [broker, relay, receiver]
        seen = try_each_service(pico, broker, receiver)
        seen |= measure(pico, broker) if is_measuring else {}
        assert broker.payloads("/availability")[-1:] == ["online"]
        query = "LOG:CLOC?;:SAMP:MISS? (@1:2);:SYST:ERR?;:SYST:RES:CAUS?"
        seen["clock_s"], seen["missed"], seen["troubles"] = pico.ask(query).split(";", 2)
        return seen


def write_figures(page, seen):
    """Returns whether every target is met."""
    failed = sum(status != 200 for status in seen["statuses"])
    assert seen["troubles"] == '+0,"No error";POWER'
    missed = sum(map(int, seen["missed"].split(",")))
    rows = [
        ("Heap free at its lowest, KB", seen["lowest_bytes"] / 1024, "≥", 40),
        ("Heap free with no client, KB", seen["idle_bytes"] / 1024, "", None),
        ("`/readings` on an open connection, slowest, ms", max(seen["open_ms"]), "≤", 200),
        ("`/readings` on a new one, median, ms", statistics.median(seen["new_ms"]), "≤", 200),
        ("The same, slowest, ms", max(seen["new_ms"]), "≤", 200),
        (f"Requests of the page that failed, of {len(seen['statuses'])}", failed, "≤", 0),
        ("Missed periods, in the whole run", missed, "≤", 0),
        ("The longest that a reading was held up, ms", seen["late_ms"], "", None),
    ]
    cells = []
    for label, value, sign, limit in rows:
        is_met = not sign or (value >= limit if sign == "≥" else value <= limit)
        target = f"{sign} {limit}{'' if is_met else ' (missed)'}" if sign else ""
        cells.append((label, f"{value:.3g}", target))
    write_block(page, "network", markdown_table(("Figure", "Measured", "Target"), cells))
    return not any("missed" in target for _, _, target in cells)


def main():
    if "SEEBECK_IN_NAMESPACE" not in os.environ:
        command = in_a_namespace("-m", "campaigns.pico_w", *sys.argv[1:])
        sys.exit(subprocess.call(command, env=os.environ | {"SEEBECK_IN_NAMESPACE": "1"}))
    seen = run("--measure" in sys.argv)
    print(json.dumps(seen))
    if "--measure" in sys.argv:
        sys.exit(0 if write_figures(Path(sys.argv[-1]), seen) else 1)


if __name__ == "__main__":
    main()
