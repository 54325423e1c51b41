import signal

import pandas
import pytest

import stopover


@pytest.fixture(scope="session")
def sample():
    return stopover.Engine.sample()


@pytest.fixture(scope="session")
def indexed(sample, tmp_path_factory):
    return sample.write_index(tmp_path_factory.mktemp("index"))


@pytest.fixture(scope="session")
def plane():
    """Two bakeries and a bank along one line."""
    frame = pandas.DataFrame(
        {
            "id": ["near", "far", "bank"],
            "name": ["Near", "Far", "Vault"],
            "kind": ["bakery", "bakery", "bank"],
            "x": [300, 900, 500],
            "y": 0,
        }
    )
    return stopover.Engine.open(frame, coordinates="planar")


@pytest.fixture
def hears_ctrl_c():
    """A shell's background job starts with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
