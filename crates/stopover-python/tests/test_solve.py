import itertools
import math

import numpy
import pandas
import pytest

from stopover import InvalidRequestError, solve

X = numpy.array([0, 2, 9, 4, -3])
LINE = abs(X[:, None] - X)


@pytest.mark.parametrize("seed", range(20))
def test_the_route_is_the_cheapest_of_all(seed):
    rng = numpy.random.default_rng(seed)
    # Transposed, so that its memory is not in the order of its rows.
    costs = rng.integers(1, 100, (14, 14)).T
    start, to, *sites = rng.permutation(14)[:11]
    stops = numpy.reshape(sites, (3, 3))

    def cost(path):
        return sum(costs[a, b] for a, b in itertools.pairwise(path))

    orders = (order for pick in itertools.product(*stops) for order in itertools.permutations(pick))
    least = min(cost([start, *order, to]) for order in orders)
    solution = solve(costs, stops, start=start, to=to)
    route = solution.route
    assert (solution.status, route.cost, cost(route.sites)) == ("optimal", least, least)
    assert all(visit.site in stops[visit.stop] for visit in route.visits)


def test_rules():
    def sites(**rules):
        return solve(LINE, [[2], [1], [4]], open_end=True, **rules).route.sites

    assert sites() == [0, 4, 1, 2]
    assert sites(in_order=True) == [0, 2, 1, 4]
    assert sites(first=1) == [0, 1, 4, 2]
    assert sites(before=[(0, 1), (1, 2)]) == [0, 2, 1, 4]
    assert sites(last=1) == [0, 4, 2, 1]
    assert sites(optional=[0], limit=7) == [0, 1, 4]
    assert [solve(LINE, [[1, 3]] * 2, distinct=it).route.cost for it in (False, True)] == [4, 8]


def test_counts_and_most():
    def sites(count, **rules):
        sights = {4: 0.2, 1: 0.2, 2: 0.9}
        found = solve(LINE, [sights], open_end=True, counts={0: count}, **rules)
        return found.route.sites

    assert sites(2) == [0, 1, 4]
    assert sites((0, None)) == [0, 4, 1, 2]
    assert sites((1, 2), goal="profitable", limit=99)[-1] == 2
    star = [[0, 1, 1, 4], [1, 0, 1, 9], [1, 1, 0, 9], [4, 9, 9, 0]]
    stops, rules = [{1: 0.2}, {2: 0.2}, {3: 0.9}], {"goal": "profitable", "limit": 8}
    for most, total in [("stops", 0.4), ("score", 0.9)]:
        found = solve(star, stops, optional=range(3), most=most, **rules)
        assert (found.status, found.route.total_score) == ("optimal", total)
    for count in ["2", (1, 2, 3), -1, (3, 2), 0]:
        with pytest.raises(InvalidRequestError, match="count"):
            sites(count)


def test_scores_limits_and_other_routes():
    stops = [{1: 0.3, 3: 0.6, 2: 0.9}]
    for limit, score in [(4, 0.3), ("+100%", 0.6), ("+14", 0.9), (math.inf, 0.9)]:
        assert solve(LINE, stops, goal="reliable", limit=limit).route.min_score == score
    frontier = solve(LINE, stops, goal="profitable", limit=99, frontier=True).frontier
    assert [route.cost for route in frontier] == [4, 8, 18]
    assert [route.sites for route in solve(LINE, stops, choices=1).choices[0]] == [[0, 3, 0]]


def test_the_clock():
    clock = {"depart": 100, "stays": {0: 5}, "windows": {0: (110, 120)}}
    route = solve(LINE, [[1, 3]], hours={1: [(0, 50)]}, **clock).route
    (visit,) = route.visits
    assert (visit.site, visit.arrive, visit.begin, visit.leave) == (3, 104, 110, 115)
    assert route.cost == 19


def test_frames_and_series():
    frame = pandas.DataFrame(LINE, index=list("abcde"), columns=list("abcde"))
    assert solve(frame, [pandas.Series([2, 3])]).route.sites == [0, 3, 0]
    scores = pandas.Series({1: 0.3, 2: 0.9})
    assert solve(frame, [scores], goal="reliable", limit=99).route.sites == [0, 2, 0]


def test_no_way():
    for costs in [[[0, math.inf], [1, 0]], numpy.ma.masked_equal([[0, -1], [1, 0]], -1)]:
        solution = solve(costs, [[1]])
        assert (solution.status, solution.route) == ("infeasible", None)
        assert solution.reason


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"costs": [[0, 1]]}, "square"),
        ({"costs": [[0, 1], [0]]}, "no table of numbers"),
        ({"costs": numpy.where(LINE == 7, numpy.nan, LINE), "stops": [[1], [2]]}, "1 to 2 is NaN"),
        ({"costs": -LINE, "stops": [[4]]}, "from 0 to 4 is -3"),
        ({"costs": LINE.astype("m8[s]")}, "divide them"),
        ({"costs": pandas.DataFrame(LINE).iloc[::-1, ::-1]}, "positions"),
        ({"costs": pandas.DataFrame(LINE, list("abcde"), list("edcba"))}, "positions"),
        ({"depart": 0, "stays": [1]}, "as a dict"),
        ({"stops": [[5]]}, "5 is no site"),
        ({"stops": [[-1]]}, "-1 is no site"),
        ({"stops": [[1.5]]}, "is no site"),
        ({"stops": [X > 0]}, "is no site"),
        ({"stops": [1, 2]}, r"such as \[1\]"),
        ({"stops": [{1: 5.0}]}, "scale the scores"),
        ({"first": 1}, "1 is no stop"),
        ({"goal": "reliable"}, "needs a limit"),
        ({"goal": "nicest"}, "none of"),
        ({"limit": "+"}, "not a limit"),
        ({"time_limit": -1}, "0 seconds or more"),
        ({"stays": {0: 1}}, "depart"),
        ({"depart": 0, "hours": {1: [(5, 2)]}}, "open before"),
    ],
)
def test_bad_questions_are_refused(arguments, message):
    with pytest.raises(InvalidRequestError, match=message):
        solve(**{"costs": LINE, "stops": [[1]], **arguments})
