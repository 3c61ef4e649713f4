"""The page in headless Chromium, through a simulated window on loopback, and its report afterwards.

FXFIX_PROGRAM names the program. With FXFIX_PICTURES, screenshots are saved in that folder.
"""

import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
import urllib.request
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

PROGRAM = os.path.abspath(os.environ["FXFIX_PROGRAM"])
PICTURES = os.environ.get("FXFIX_PICTURES")
ALERTS = Path(__file__).parents[3] / "host/output/http/alerts.yml"
MARKUP = "</script><img src=x onerror=document.body.id='hacked'>"
EXCHANGE = [PROGRAM, "simulate", "--seed", "2", "--window", "08:59:45-09:00:00", "--lead", "4", "--pace", "400"]
DESKTOP, PHONE = (1440, 860), (390, 844)


def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("--headless", "--hide-scrollbars", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Page(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser = self.enterContext(start_browser())
        written = self.run_here(*EXCHANGE, "--write-config", "fxfix.toml", "--write-spot", "spot.csv",
                                "--write-positions", "book.csv", "--format", "json")
        self.answers = {answer["symbol"]: answer["price"] for answer in json.loads(written)["fixings"]}
        with open(self.folder / "fxfix.toml", "a") as settings:
            settings.write("[http]\nlisten = '127.0.0.1:0'\n[store]\nfile = 'fxfix.db'\n")
        with open(self.folder / "book.csv", "a") as book:
            book.write(f"{MARKUP},EUU,2026-03-06,call,1.0850,1\n")

    def run_here(self, *command, stdin=None):
        return subprocess.run(command, cwd=self.folder, input=stdin, text=True, check=True, stdout=subprocess.PIPE).stdout

    def start(self, *command):
        log = self.enterContext(open(self.folder / f"{command[1]}.out", "w"))
        process = subprocess.Popen(command, cwd=self.folder, stdout=log)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def texts(self, selector):
        return self.browser.execute_script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def wait_for(self, condition):
        return WebDriverWait(self.browser, 40, 0.05).until(lambda _: condition())

    def get(self, path):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.url + path) as reply:
            return reply.read().decode()

    def look(self, name, size, scheme="dark"):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False})
        self.wait_for(lambda: self.browser.execute_script(
            "return [...document.querySelectorAll('html, section, .scrolling')].every(e => e.scrollWidth <= e.clientWidth)"))
        if PICTURES:
            time.sleep(0.3)
            self.browser.save_screenshot(f"{PICTURES}/{name}.png")

    def check_results(self):
        shown = dict(zip(self.texts("#pairs button"), self.texts("#pairs td.number")))
        self.assertEqual(shown, self.answers)
        self.assertEqual(set(self.texts("#pairs .badge")), {"final"})
        self.assertEqual(self.texts("tr.could-flip"), [])
        for table in ("#positions", "#hedges"):
            self.assertIn(MARKUP, self.texts(f"{table} td.account"))
        self.assertEqual(self.texts("img, #hacked"), [])
        self.browser.find_element(By.XPATH, "//button[text()='6SH6']").click()
        self.assertEqual(self.texts("#price"), [self.answers["6SH6"]])
        self.assertEqual(self.browser.get_log("browser"), [])

    def watch_the_window(self):
        self.wait_for(lambda: any(re.fullmatch(r"Opens Fri 6 Mar 08:59:45, in", text) for text in self.texts("#phase")))
        self.wait_for(lambda: any(" lot" in text for text in self.texts("tr.could-flip")))
        self.assertEqual(self.texts("#phase"), ["Window closes in"])
        self.assertEqual(set(self.texts("#pairs .badge")), {"indicative"})
        self.wait_for(lambda: self.texts("#remaining")[0] <= "0:05" or self.texts("#remaining") == ["All final"])
        drawn = self.browser.execute_script("return Chart.getChart(document.querySelector('canvas')).data.datasets.map(set => set.data.length)")
        self.assertGreater(min(drawn), 1)
        self.look("open", DESKTOP)
        self.look("open-phone", PHONE)
        self.wait_for(lambda: self.texts("#remaining") == ["All final"])

    def check_the_api(self):
        api = json.loads(self.get("api/v1"))
        self.assertEqual({fixing["symbol"]: fixing["price"] for fixing in api["fixings"]}, self.answers)
        self.assertEqual(self.texts("#hedges td.number"), [f"{hedge['futures']:+,}".replace("+0", "0") for hedge in api["hedges"]])
        self.assertEqual(self.get("healthz"), "ok\n")
        metrics = self.get("metrics")
        self.assertIn('fxfix_fixings{status="final"} 13\n', metrics)
        self.run_here("promtool", "check", "metrics", stdin=metrics)
        # A family with no sample is left out, and there is no alarm.
        named = set(re.findall(r"fxfix_\w+", ALERTS.read_text()))
        self.assertEqual(named - set(re.findall(r"# TYPE (\w+)", metrics)) - {"fxfix_alarm"}, set())

    def test_through_a_window_and_afterwards(self):
        appliance = self.start(PROGRAM, "run", "--config", "fxfix.toml")
        started = self.wait_for(lambda: re.match(r".*\n", (self.folder / "run.out").read_text()))
        self.url = json.loads(started[0])["page"]
        self.browser.get(self.url)
        self.wait_for(lambda: "Line 314 B" in self.texts("#health dt"))
        self.look("waiting", DESKTOP)
        self.start(*EXCHANGE, "--send", "lo")
        self.watch_the_window()
        self.look("final", DESKTOP, "light")
        self.check_results()
        self.check_the_api()
        loaded = self.browser.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
        self.assertEqual({name[:len(self.url)] for name in loaded}, {self.url})

        stale = self.browser.find_element(By.ID, "stale")
        self.assertFalse(stale.is_displayed())
        appliance.send_signal(signal.SIGSTOP)
        self.wait_for(stale.is_displayed)
        self.look("stale", DESKTOP)
        appliance.send_signal(signal.SIGCONT)
        self.wait_for(lambda: not stale.is_displayed())
        appliance.terminate()
        self.assertEqual(appliance.wait(), 0)

        self.browser.get("about:blank")
        self.browser.get_log("browser")
        self.run_here(PROGRAM, "report", "--store", "fxfix.db", "--output", "day.html")
        self.browser.get((self.folder / "day.html").as_uri())
        self.look("report-phone", (PHONE[0], 2000))
        self.look("report", DESKTOP)
        self.check_results()


if __name__ == "__main__":
    unittest.main()
