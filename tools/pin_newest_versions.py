"""Write the newest minor version of each dependency and test tool to tested-versions.txt."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
HEADER = "# The versions that run.py installs. tools/pin_newest_versions.py writes this file.\n"


def name_in(requirement: str) -> str:
    """Such as "dask" for "Dask[distributed]>=2"."""
    return re.split(r"[^\w-]", requirement)[0].lower().replace("_", "-")


def newest_versions(requirements: list[str]) -> dict[str, str]:
    """What pip would choose for this Python. Nothing is installed."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--only-binary=:all:"]
    trial = ["--dry-run", "--ignore-installed", "--report", "-"]
    report = json.loads(subprocess.check_output([*pip, *trial, *requirements]))
    chosen = [package["metadata"] for package in report["install"]]
    return {name_in(package["name"]): package["version"] for package in chosen}


def pins() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["test"]
    versions = newest_versions(requirements)
    lines = []
    for name in sorted(map(name_in, requirements)):
        major, minor, *_ = versions[name].split(".")
        lines.append(f"{name}=={major}.{minor}.*\n")
    return HEADER + "".join(lines)


if __name__ == "__main__":
    (ROOT / "tested-versions.txt").write_text(pins(), encoding="utf-8")
