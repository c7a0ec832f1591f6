import pytest
from click.testing import CliRunner

from twistmark.cli import main


@pytest.fixture
def run(tmp_path):
    """A command on shaft-design. Each keyword is an option, with the text of its file."""

    def run(command, *options, **files):
        for name, content in files.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
            options += (f"--{name}", str(tmp_path / name))
        return CliRunner().invoke(main, [command, "shaft-design", "--json", *options])

    return run
