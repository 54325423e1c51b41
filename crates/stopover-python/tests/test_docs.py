import doctest
from pathlib import Path

import stopover


def test_the_page_gives_the_output_shown(tmp_path, monkeypatch):
    """Its last but one example starts a Dask cluster on this machine."""
    page = Path(__file__).parents[3] / "docs/python.md"
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(tmp_path))
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 20) == (0, True)


def test_the_docstring_gives_the_output_shown():
    assert doctest.testmod(stopover) == (0, 3)
