"""What users' programs and stored files rely on. Add to these lists; never take from them."""

import inspect
import json
from pathlib import Path

import reportgen
from reportgen.settings.load import load_settings
from tests.pictures import scene

STORED = Path(__file__).parent / "stored"


def signatures():
    functions = {"build": reportgen.build} | {n: getattr(reportgen.core, n) for n in reportgen.core.__all__}
    return {name: list(inspect.signature(function).parameters) for name, function in functions.items()}


def test_public_functions_keep_their_parameters():
    now = signatures()
    for name, parameters in json.loads((STORED / "signatures.json").read_text(encoding="utf-8")).items():
        assert now[name][: len(parameters)] == parameters
    assert {"BuildResult", "InputError", "ReportError", "build", "core"} <= set(reportgen.__all__)


def test_a_settings_file_of_format_1_opens_whole(tmp_path):
    loaded = load_settings(STORED / "format-1.toml")
    assert (loaded.title.student, loaded.page.line_spacing) == ("Иванова А.", "18pt")
    assert loaded.of("enhancement").text["aim"].mode == "replace"
    result = reportgen.build(
        scene(), config=STORED / "format-1.toml", formats="data", jobs=1, output=tmp_path
    )
    results = json.loads((result.folder / "enhancement" / "results.json").read_text(encoding="utf-8"))
    assert list(results)[:6] == ["format", "lab", "source", "settings", "versions", "tables"]
    assert results["tables"]["anchor_points"][1] == {
        "exposure": "dark",
        "x1": 9,
        "y1": 5,
        "x2": 99,
        "y2": 250,
    }
