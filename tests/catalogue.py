"""The sentences that the source and the templates ask to have translated."""

from functools import cache
from pathlib import Path

from babel.messages.extract import extract_from_dir

ROOT = Path(__file__).resolve().parents[1]


@cache
def sentences():
    """Each English text, with the files that use it."""
    methods = [("**.py", "python"), ("**.j2", "jinja2")]
    options = {"**.j2": {"extensions": "jinja2.ext.do", "silent": "false"}}
    found = {}
    for folder in ("reportgen", "templates"):
        for file, _, text, *_ in extract_from_dir(
            ROOT / folder, methods, options, {"_": None, "Message": None}
        ):
            found.setdefault(text, set()).add(f"{folder}/{file}")
    return found
