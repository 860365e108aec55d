"""The commented settings file that `reportgen init` writes."""

from typing import get_args

from ..errors import InputError
from ..labs import LABS
from ..settings.export import DOCUMENT_KEYS, to_toml
from ..settings.model import Language as Code
from .environment import make_environment
from .language import NBSP, Language


def starter_file(lang: str) -> str:
    if lang not in get_args(Code):
        raise InputError(f"--lang cannot be {lang!r}: choose from {', '.join(get_args(Code))}.")
    defaults = {
        name: lab.settings().model_dump(exclude=DOCUMENT_KEYS, exclude_none=True)
        for name, lab in LABS.items()
    }
    labs = {
        name: to_toml(
            {key: value for key, value in values.items() if not isinstance(value, dict)}
        ).splitlines()
        for name, values in defaults.items()
    }
    text = make_environment(Language(lang), {}).get_template("reportgen.toml.j2").render(labs=labs)
    return text.replace(NBSP, " ").strip() + "\n"
