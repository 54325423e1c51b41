import multiprocessing
import os
import pickle
import signal
import threading
import time

import numpy
import pandas
import pytest

import stopover

REQUESTS = [{"start": (x, 0), "via": "bank"} for x in range(0, 500, 10)]
BAD = [{"start": "Xyzzyq"}, {"start": (0, 0), "limit": "soon"}]


@pytest.mark.parametrize("threads", [None, 1, 3])
def test_many_answers_come_in_order(plane, threads):
    answers = plane.route_many(iter(REQUESTS), threads=threads)
    assert [answer.length for answer in answers] == list(range(1000, 0, -20))
    assert answers[7] == plane.route(**REQUESTS[7])
    assert plane.route_many([]) == []


def test_the_first_bad_request_is_raised(plane):
    with pytest.raises(stopover.UnknownPlaceError, match="at index 50") as raised:
        plane.route_many(REQUESTS + BAD + REQUESTS, threads=3)
    assert raised.value.index == 50


def test_errors_can_stand_among_answers(plane):
    leg = plane.route(**REQUESTS[0]).legs[0]
    requests = [BAD[0], {"start": leg}, {"from": "0,0", "to": None, "via": ["bank"]}, BAD[1]]
    first, second, answer, last = plane.route_many(requests, errors="return")
    assert [(error.code, error.index) for error in (first, second, last)] == [
        ("unknown_place", 0),
        ("invalid_request", 1),
        ("invalid_request", 3),
    ]
    assert answer.length == 1000


def test_rows_of_a_frame_may_have_gaps_and_faults(plane):
    rows = [
        {"to": (500, 0), "via": ["bank", "bakery"], "first": 1},
        {"via": "bank", "depart": pandas.NaT, "limit": pandas.NA},
        {"via": object()},
    ]
    frame = pandas.DataFrame([{"start": (0, 0), **row} for row in rows])
    first, second, fault = plane.route_many(frame.to_dict("records"), errors="return")
    assert (first.length, second.length) == (900, 1000)
    assert (fault.code, fault.index) == ("invalid_json", 2)


def test_an_engine_pickles_as_its_path(indexed, sample, tmp_path, monkeypatch):
    monkeypatch.chdir(indexed.path.parent)
    pickled = pickle.dumps(stopover.Engine.open(indexed.path.name))
    monkeypatch.chdir(tmp_path)
    assert len(pickled) < 500
    assert pickle.loads(pickled).route("Ateneum", via="bar") == sample.route("Ateneum", via="bar")
    with pytest.raises(TypeError, match="write_index"):
        pickle.dumps(sample)


def test_answers_and_errors_pickle(sample, plane):
    for answer in [sample.route("Ateneum", via="bar"), plane.search("bank")]:
        copy = pickle.loads(pickle.dumps(answer))
        assert (copy, str(copy)) == (answer, str(answer))
        assert copy.__geo_interface__ == answer.__geo_interface__
        assert copy._repr_svg_().startswith("<svg")
    (error,) = sample.route_many([{"start": "Hesburger"}], errors="return")
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_has_threads_of_its_own(sample):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_sample).get(120) == sample.info()["places"]


def count_sample():
    return stopover.Engine.sample().info()["places"]


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs signals")
@pytest.mark.usefixtures("hears_ctrl_c")
def test_other_threads_run_and_ctrl_c_stops_a_search():
    """The signal can be sent only if the search has released the GIL."""
    costs = numpy.random.default_rng(0).random((241, 241))
    stops = numpy.arange(1, 241).reshape(60, 4)
    main = threading.get_ident()
    timer = threading.Timer(1, signal.pthread_kill, [main, signal.SIGINT])
    began = time.monotonic()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        stopover.solve(costs, stops, time_limit=60)
    assert time.monotonic() - began < 60, "the search ran to its end"
