"""What `pip install` gets. `make release-check` also installs it, with its dependencies."""

import subprocess
import sys
import tomllib
import zipfile

import pytest

from tests.support.installed import run_a_term
from tests.support.processes import ROOT


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    pytest.importorskip("hatchling")
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "packages")
    return folder / "packages"


def test_the_wheel_has_every_file_of_every_package(unpacked):
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["root_packages"]

    def files(root):
        paths = (path for package in packages for path in (root / package).rglob("[!.]*"))
        return {path.relative_to(root) for path in paths if path.is_file() and path.suffix != ".pyc"}

    assert files(unpacked) == files(ROOT)


def test_it_runs_a_term_from_another_folder(unpacked, tmp_path):
    assert run_a_term([sys.executable, "-m", "twistmark"], tmp_path, "torsion", "zh", unpacked) >= 12
