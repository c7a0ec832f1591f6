"""Installs the last commit from a wheel and from a git URL, and runs a term with each: `make release-check`."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.installed import run_a_term

ROOT = Path(__file__).parents[1]
_PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def _install(environment: Path, *what: str | Path) -> Path:
    """Into a new environment. Returns its command."""
    _run(sys.executable, "-m", "venv", "--without-pip", environment)
    _run(*_PIP, "--python", environment, "install", "--prefer-binary", "--no-compile", *what)
    return environment / "bin" / "twistmark"


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        _run("git", "clone", "--quiet", ROOT, clone := folder / "clone")
        _run(*_PIP, "wheel", "--no-deps", "--wheel-dir", folder, clone)
        (wheel,) = folder.glob("*.whl")
        print(f"{wheel.name}: {wheel.stat().st_size / 1e6:.1f} MB", flush=True)
        ways: list[tuple[str, list[str | Path], str, str]] = [
            (
                "A wheel, with the tested versions",
                ["-c", clone / "constraints.txt", wheel],
                "two-terms",
                "ru",
            ),
            ("A git URL, with the newest versions", [f"git+{clone.as_uri()}"], "one-term", "zh"),
        ]
        for way, what, plan, language in ways:
            began = time.monotonic()
            (own := folder / plan).mkdir()
            marked = run_a_term([_install(own / "environment", *what)], own, plan, language)
            took = time.monotonic() - began
            print(f"{way}: ran {plan} in {language}, and marked {marked} sheets, in {took:.0f} s", flush=True)


if __name__ == "__main__":
    main()
