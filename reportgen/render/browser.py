"""PDF through an installed Edge, Chrome or Chromium, for machines where WeasyPrint cannot load."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ..errors import ReportError
from .assets import file_name
from .document import Document
from .printing import BUDGET, print_page
from .resources import FONTS

_COMMANDS = [
    "msedge",
    "microsoft-edge",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "chromium",
    "chromium-browser",
]
_WINDOWS_ROOTS = ["PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"]
_WINDOWS = [
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
]
_MAC = ["Microsoft Edge", "Google Chrome", "Chromium"]
_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
]


def find() -> Path | None:
    """The browser that REPORTGEN_BROWSER names, or else the first one installed."""
    if named := os.environ.get("REPORTGEN_BROWSER"):
        places = [named]
    else:
        roots = [Path(os.environ[name]) for name in _WINDOWS_ROOTS if name in os.environ]
        places = [*_COMMANDS, *(str(root / path) for path in _WINDOWS for root in roots)]
        places += [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _MAC]
    return next((Path(found) for place in places if (found := shutil.which(place))), None)


def write_pdf(document: Document, browser: Path) -> bytes:
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        folder = Path(name)

        def address(key: str) -> str:
            if key in FONTS:
                return Path(shutil.copy(FONTS[key], folder)).name
            return file_name(key, document.assets[key])

        page, keys = print_page(document, address, "browser")
        for key, data in document.assets.within(keys, BUDGET).items():
            (folder / address(key)).write_bytes(data)
        source, target = folder / "report.html", folder / "report.pdf"
        source.write_text(page, encoding="utf-8")
        command = [str(browser), *_FLAGS, f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={target}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium will not start as root otherwise
        try:
            subprocess.run([*command, source.as_uri()], capture_output=True, timeout=180, check=True)
            return target.read_bytes()
        except (OSError, subprocess.SubprocessError) as error:
            raise ReportError(f"{browser.name} did not print the PDF ({type(error).__name__}).") from None
