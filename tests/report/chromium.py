"""Starts headless Chromium for the browser test and the screenshot.

The browser and its driver are found on PATH, or named by CHROMIUM and CHROMEDRIVER.
"""
import os
import shutil

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver

QUIET_FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
               "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--hide-scrollbars"]


def find_program(name: str) -> str:
    path = os.environ.get(name.upper()) or shutil.which(name)
    if not path:
        raise SystemExit(f"{name} is not on PATH; install it, or set {name.upper()} to its path")
    return path


def start() -> WebDriver:
    options = Options()
    options.binary_location = find_program("chromium")
    options.arguments.extend(QUIET_FLAGS)
    # Chromium refuses to run its sandbox as root.
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.arguments.append("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return WebDriver(service=Service(find_program("chromedriver")), options=options)


def emulate(browser: WebDriver, width: int, height: int, theme: str = "light") -> None:
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                            {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia",
                            {"features": [{"name": "prefers-color-scheme", "value": theme}]})
