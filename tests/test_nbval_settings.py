"""nbval reads its settings in the system's encoding, which is cp1252 on most Windows machines."""

import re
from pathlib import Path

from nbval.plugin import get_sanitize_patterns


def test_numbers_that_depend_on_the_path_are_ignored_in_any_encoding():
    settings = Path(__file__).with_name("nbval.cfg").read_bytes()
    assert settings.isascii()
    text = "≈ 1,204 values, ≈ -1.5e-07, exactly 3"
    for pattern, replacement in get_sanitize_patterns(settings.decode("cp1252")):
        text = re.sub(pattern, replacement, text)
    assert text == "ABOUT NUMBER values, ABOUT NUMBER, exactly 3"
