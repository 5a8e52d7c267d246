"""Headless Chromium that opens local files and can reach nothing else."""

import base64
import csv
import json
import os
import re
import shutil
import time
from contextlib import contextmanager
from importlib.metadata import distribution
from unittest import mock

import pytest
from selenium import webdriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

DESKTOP = {"width": 1280, "height": 900, "mobile": False}
PHONE = {"width": 360, "height": 780, "mobile": True}

FLAGS = """
    --headless=new --no-sandbox --disable-gpu --disable-dev-shm-usage --hide-scrollbars --remote-debugging-pipe
    --no-first-run --no-pings --no-proxy-server --disable-background-networking --disable-component-update
    --disable-default-apps --disable-domain-reliability --disable-extensions --disable-sync
    --disable-software-rasterizer
"""
AXE = "axe_core_python/axe.min.js"
NO_HOSTS = "--host-resolver-rules=MAP * ~NOTFOUND"


@contextmanager
def chromium():
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium and its driver, which .ci/run installs")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [*FLAGS.split(), NO_HOSTS]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # Selenium must neither download a driver, nor report its use, nor reach its driver through a proxy.
    with mock.patch.dict(os.environ, SE_OFFLINE="true", SE_AVOID_STATS="true", no_proxy="*"):
        driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
    with driver:
        yield Browser(driver)


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def open(self, file, screen=DESKTOP, fragment=""):
        metrics = screen | {"screenWidth": screen["width"], "screenHeight": screen["height"], "deviceScaleFactor": 1}
        self.driver.get("about:blank")
        self.complaints(), self.requests()
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": screen["mobile"]})
        self.driver.get(file.as_uri() + fragment)
        return self

    def ask(self, expression, *arguments):
        return self.driver.execute_script(f"return {expression}", *arguments)

    def wait(self, expression, *arguments):
        """The expression's value, once it is true."""
        return WebDriverWait(self.driver, 120, 0.05).until(lambda _: self.ask(expression, *arguments))

    def texts(self, selector):
        return self.ask("[...document.querySelectorAll(arguments[0])].map(one => one.textContent.trim())", selector)

    def rows(self, selector):
        """The text of each cell in the body of the tables within an element."""
        cells = "[...document.querySelectorAll(arguments[0])].map(row => [...row.cells].map(cell => cell.textContent))"
        return self.ask(cells, f"{selector} tbody tr")

    def find(self, selector):
        """An element, brought to the middle of the screen."""
        element = self.driver.find_element(By.CSS_SELECTOR, selector)
        self.ask("arguments[0].scrollIntoView({block: 'center', inline: 'center'})", element)
        return element

    def click(self, selector):
        self.find(selector).click()
        return self

    def choose(self, name, choice):
        Select(self.find(f"[name='{name}']")).select_by_value(choice)
        return self

    def fill(self, name, text):
        self.find(f"[name='{name}']").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text, Keys.ENTER)
        return self

    def value(self, name):
        return self.ask("document.getElementsByName(arguments[0])[0].value", name)

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()
        return self

    def touch(self, selector, upward=0):
        """Tap the middle of an element, or drag a finger up from there."""
        box = self.ask("arguments[0].getBoundingClientRect().toJSON()", self.find(selector))
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        moves = [("touchMove", [{"x": x, "y": y - upward * step / 4}]) for step in range(1, 5) if upward]
        for kind, points in [("touchStart", [{"x": x, "y": y}]), *moves, ("touchEnd", [])]:
            if upward and kind == "touchEnd":
                # A finger that lifts while it moves flings the page, and the next tap would only stop that.
                time.sleep(0.3)
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return self

    def chart(self, panel, part="data"):
        """The `data` or the `layout` of a panel's first chart, as drawn."""
        return self.wait("arguments[0][arguments[1]]", self.find(f"#{panel}-panel .chart"), part)

    def points(self, panel):
        """The named series of a panel's first chart, each as {x: y}."""
        named = [trace for trace in self.chart(panel) if trace["name"] != "band"]
        return {one["name"]: {x: y for x, y in zip(one["x"], one["y"], strict=True) if x} for one in named}

    def download(self, panel, folder):
        """The rows of the CSV file of a panel's first chart."""
        self.driver.execute_cdp_cmd("Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
        self.click(f"#{panel}-panel [aria-label^='Download CSV']")
        [file] = WebDriverWait(self.driver, 120, 0.05).until(lambda _: list(folder.glob("*.csv")))
        with file.open(encoding="utf-8-sig", newline="") as lines:
            rows = list(csv.reader(lines))
        file.unlink()
        return rows

    def printed_pages(self, width, height):
        """The number of pages on paper of this size in inches."""
        printed = self.driver.execute_cdp_cmd("Page.printToPDF", {"paperWidth": width, "paperHeight": height})
        return len(re.findall(rb"/Type /Page\b", base64.b64decode(printed["data"])))

    def barriers(self):
        """What axe finds that keeps people from using the page, as {rule: some of its elements}."""
        self.driver.execute_script(distribution("axe-core-python").locate_file(AXE).read_text(encoding="utf-8"))
        self.driver.set_script_timeout(300)
        found = self.ask("axe.run({resultTypes: ['violations'], preload: false}).then(found => found.violations)")
        return {one["id"]: [node["html"] for node in one["nodes"][:3]] for one in found}

    def complaints(self):
        """The console's warnings and errors since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] in ("WARNING", "SEVERE")]

    def requests(self):
        """The addresses asked for since the last call, other than data held in the page."""
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        asked = [one["params"]["request"]["url"] for one in events if one["method"] == "Network.requestWillBeSent"]
        return [address for address in asked if not address.startswith(("data:", "blob:"))]
