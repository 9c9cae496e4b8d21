"""Saving through a symbolic link writes its target, and leaves the link."""

from pathlib import Path

import pytest

import fluidtab


@pytest.fixture(params=["table", "export", "eval"])
def save(request, run, co2, co2_file):
    """save(path) writes one kind of output, and gives the error's message if it is `refused`."""

    def write(path, refused=False):
        if request.param == "table":
            if not refused:
                return co2.save(path)
            with pytest.raises(fluidtab.FileError) as error:
                co2.save(path)
            return str(error.value)
        Path("states.csv").write_text("p,T\n8e6,320\n")
        words = {
            "export": ["-f", "csv", "-p", "10bar:11bar", "-T", "400:410"],
            "eval": ["--input", "states.csv"],
        }[request.param]
        return run(request.param, co2_file, *words, "-o", path, status=3 if refused else 0)

    return write


def test_a_chain_of_dangling_links_leads_to_the_new_file(save, tmp_path):
    store = tmp_path / "store"
    store.mkdir()
    (tmp_path / "link").symlink_to(store / "next")
    (store / "next").symlink_to("../store/file")
    save(tmp_path / "plain")
    for _ in "new", "replaced":
        save("link")
        assert (store / "file").read_bytes() == (tmp_path / "plain").read_bytes()
        assert (tmp_path / "link").is_symlink()
        assert {path.name: path.is_symlink() for path in store.iterdir()} == {
            "next": True,
            "file": False,
        }


@pytest.mark.parametrize(("target", "cause"), [("link", "symbolic links"), ("no/file", "link'")])
def test_a_link_that_leads_nowhere_is_refused_and_kept(save, tmp_path, target, cause):
    (tmp_path / "link").symlink_to(target)
    assert cause in save("link", refused=True)
    assert (tmp_path / "link").readlink() == Path(target)
