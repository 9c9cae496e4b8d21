import json

import pytest

from fluidtab.__main__ import main


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        found = main([str(word) for word in words])
        out, err = capfd.readouterr()
        assert found == status, err
        return json.loads(out) if "--json" in words else out + err

    return run
