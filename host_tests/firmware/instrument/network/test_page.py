"""The page, in Chromium at a phone's size. SEEBECK_PICTURES names a folder to keep pictures in."""

import contextlib
import http.server
import math
import os
import threading
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from support.board_log import download
from support.counterparts import program
from support.networked import Networked, everything_on

# Every name leads to this computer, or nowhere.
FLAGS = (
    "--host-resolver-rules=MAP kiln.local 127.0.0.1, MAP *.test 127.0.0.1, MAP * ~NOTFOUND",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
    # So that it is the board which refuses a foreign page, and not the browser.
    "--disable-features=LocalNetworkAccessChecks,BlockInsecurePrivateNetworkRequests",
)
expect.set_options(timeout=60_000)


@contextlib.contextmanager
def phone():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program("chromium", "chromium"), args=FLAGS
        )
        yield browser.new_page(viewport={"width": 390, "height": 720}, device_scale_factor=2)
        browser.close()


@contextlib.contextmanager
def in_real_time(board):
    is_over = threading.Event()

    def run():
        while not is_over.wait(0.005):
            board.pass_time(5)

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


def keep_picture(page, name):
    if folder := os.environ.get("SEEBECK_PICTURES"):
        page.screenshot(path=Path(folder, name))


def firing(seconds):
    return 20 + 1000 * (seconds / 21_600) ** 1.2 + 2 * math.sin(seconds / 200)


def test_the_page_shows_a_firing_a_fault_and_then_a_silence(tmp_path):
    profile, flash = everything_on(10_000, ("display",)), tmp_path / "flash"
    flash.mkdir()
    with Networked(profile, flash=flash, hot=lambda _: 20) as earlier:  # with the probes swapped
        earlier.bench.junctions[0].hot_celsius = lambda _: 12
        earlier.start().tell('ROUT:CHAN:LAB "Flue",(@1);LAB "Kiln",(@2)')
        earlier.pass_time(70_000, 70_000)
    with Networked(profile, flash=flash, hot=firing) as board, phone() as page:
        board.bench.junctions[1].hot_celsius = lambda seconds: 12 + 0.4 * firing(seconds)
        board.start().tell("CALC:LIM:UPP 420")
        board.pass_time(5_000_000, 1_000_000)
        mend = board.bench.inject("open", 2)
        board.pass_time(600_000, 600_000)
        mend()
        board.pass_time(5_000_000, 1_000_000)
        board.tell("SAMP:TIM 1,(@1:2)")
        logged = [row for row in download(board, tmp_path / "log.csv") if row["name"] == "Flue"]
        asked, errors = [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", errors.append)
        origin, cards = f"http://kiln.local:{board.lan.ports[80]}/", page.locator("section")

        with in_real_time(board):
            page.goto(origin)
            expect(page.locator("#whole")).to_be_visible()
            keep_picture(page, "page.png")
            assert float(cards.first.locator(".now").inner_text().removesuffix(" °C")) == (
                pytest.approx(firing(board.bench.world.now_us / 1e6), abs=1)
            )
            for words in ("Kiln", "HIGH ALARM", "°C/min", "peak"):
                expect(cards.first).to_contain_text(words)
            assert [point[1] for point in page.evaluate("logged[1]")] == [
                float(row["temperature"]) if row["temperature"] else None for row in logged
            ]
            assert page.evaluate("document.documentElement.scrollWidth") == 390
            with page.expect_download() as started:
                page.click("#whole")
            assert started.value.suggested_filename == "kiln.csv"
            started.value.cancel()

        board.tell('ROUT:CHAN:LAB "<img src=x>",(@2);:UNIT:TEMP F')
        with in_real_time(board):
            expect(cards.last.locator("h2")).to_have_text("<img src=x>")
        board.tell('ROUT:CHAN:LAB "Flue",(@2)')
        board.bench.inject("open", 2)
        with in_real_time(board):
            expect(cards.last.locator(".now")).to_have_text("Probe open")
            expect(cards.first.locator(".now")).to_contain_text("°F")
            keep_picture(page, "page-fault.png")

        # The board stands still from here. The page's own clock is moved on by nine seconds.
        time.sleep(0.3)
        page.evaluate("{ const now = Date.now; Date.now = () => now() + 9000 }")
        expect(page.locator("#lost")).to_contain_text("No answer from the board", timeout=3000)
        assert not any(sign.isdigit() for sign in cards.first.inner_text() + page.title())
        keep_picture(page, "page-lost.png")
        with in_real_time(board):
            expect(page.locator("#lost")).to_be_hidden()
    assert errors == [] and all(url.startswith(origin) for url in asked)


class ForeignSite(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()

    def log_message(self, *arguments):
        pass


TRY_TO_READ = """async place => {
  const outcome = promise => promise.then(() => "read", () => "refused");
  const loads = (target, ok) =>
    new Promise((done, failed) => { target[ok] = done; target.onerror = failed });
  const script = document.createElement("script");
  script.src = `http://${place}/readings`;
  return [
    await outcome(fetch(`http://${place}/readings`)),
    await outcome(loads(new WebSocket(`ws://${place}/WebSocket`), "onopen")),
    await outcome(loads(document.body.appendChild(script), "onload")),
  ];
}"""


def test_a_foreign_page_can_neither_read_nor_command(board):
    place, scpi = f"kiln.local:{board.lan.ports[80]}", f"kiln.local:{board.lan.ports[5025]}"
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), ForeignSite) as site, phone() as page:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        with in_real_time(board):
            page.goto(f"http://{place}/metrics")
            assert page.evaluate(TRY_TO_READ, place)[:2] == ["read", "read"]
            page.goto(f"http://foreign.test:{site.server_port}/")
            assert page.evaluate(TRY_TO_READ, place) == ["refused"] * 3
            body = '\nSYST:PASS "cone ten, reduction";:CALC:LIM:UPP 10\n'
            page.evaluate(
                "([to, body]) => fetch(to, {method: 'POST', body, mode: 'no-cors'}).catch(String)",
                [f"http://{scpi}/", body],
            )
            assert page.goto(f"http://rebound.test:{board.lan.ports[80]}/readings").status == 403
        site.shutdown()
    assert board.ask("CALC:LIM:COND?") == "NONE"
