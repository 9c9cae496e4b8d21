import json
import subprocess
import sys

import pytest


class Command:
    """Runs `python -m fluidtab` in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def start(self, *words, **settings):
        line = [sys.executable, "-m", "fluidtab", *map(str, words)]
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        return subprocess.Popen(line, cwd=self.folder, **streams | settings)

    def __call__(self, *words, status=0, stdin=b""):
        """Returns standard output and standard error."""
        process = self.start(*words)
        out, err = process.communicate(stdin, timeout=300)
        assert process.returncode == status, err
        return out.decode(), err.decode()

    def json(self, *words, status=0):
        out, _ = self(*words, "--json", status=status)
        return json.loads(out, parse_constant=pytest.fail)


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)
