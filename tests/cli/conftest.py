import pytest

from qyy._cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in this process, which is quicker than `cli`. Gives its status and text."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        return main(line.split()), "".join(capsys.readouterr())

    return command
