"""Solves the instances on standard input with OR-Tools and PyVRP, for `cargo xtask peers`.

An instance has sets of points, whose first two hold just the start and the end. With a clock it
also has each stop's stay and each place's span of opening, and a route costs the time until it
ends. For each, this prints a line of JSON with every solver's cost and milliseconds. Only the
search is timed, not the making of the distance matrix or of the model.
"""

import itertools
import json
import math
import sys
import time
from typing import Any

import numpy as np
import pyvrp
import pyvrp.stop
from ortools.constraint_solver import pywrapcp

Point = tuple[float, float]
Result = tuple[list[int], float]
"""The points visited between the ends, and the seconds taken."""

Times = tuple[float, float, float]
"""The first and the last time at which a stay can begin, and its length."""

START, END = 0, 1
SCALE = 1000
"""Both solvers want whole numbers."""
PYVRP_SECONDS = 0.1
OR_TOOLS_SECONDS = 20
FOREVER = 10**12


def or_tools(matrix: list[list[int]], groups: list[list[int]], times: list[list[int]]) -> Result:
    """The default search, with one mandatory disjunction for each stop."""
    manager = pywrapcp.RoutingIndexManager(len(matrix), 1, [START], [END])
    model = pywrapcp.RoutingModel(manager)
    stays = [0, 0] + [stay for _, _, stay in times] if times else [0] * len(matrix)
    legs = [[stay + leg for leg in row] for stay, row in zip(stays, matrix, strict=True)]
    transit = model.RegisterTransitMatrix(legs)
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    if times:
        model.AddDimension(transit, FOREVER, FOREVER, True, "time")
        clock = model.GetDimensionOrDie("time")
        # Legs, stays and waits together are the time until the end.
        clock.SetSlackCostCoefficientForAllVehicles(1)
        for node, (opens, latest, _) in enumerate(times, 2):
            clock.CumulVar(manager.NodeToIndex(node)).SetRange(opens, latest)
    for group in groups:
        model.AddDisjunction([manager.NodeToIndex(node) for node in group])
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.time_limit.seconds = OR_TOOLS_SECONDS
    model.CloseModelWithParameters(parameters)

    began = time.perf_counter()
    solution = model.SolveWithParameters(parameters)
    seconds = time.perf_counter() - began

    visits: list[int] = []
    if solution is None:
        return visits, seconds
    index = solution.Value(model.NextVar(model.Start(0)))
    while not model.IsEnd(index):
        visits.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return visits, seconds


def py_vrp(
    points: list[Point], matrix: list[list[int]], groups: list[list[int]], times: list[list[int]]
) -> Result:
    """A search of fixed duration, with one required client group for each stop."""
    # PyVRP's stubs give arrays a type that no array has.
    distances: Any = np.array(matrix, dtype=np.int64)
    names = ("tw_early", "tw_late", "service_duration")
    windows: list[Any] = [dict(zip(names, own, strict=True)) for own in times]
    timed: Any = {"start_late": 0, "unit_distance_cost": 0, "unit_duration_cost": 1}
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in points],
        clients=[
            pyvrp.Client(node, required=False, group=stop, **(windows[node - 2] if times else {}))
            for stop, group in enumerate(groups)
            for node in group
        ],
        depots=[pyvrp.Depot(START), pyvrp.Depot(END)],
        vehicle_types=[
            pyvrp.VehicleType(start_depot=START, end_depot=END, **(timed if times else {}))
        ],
        distance_matrices=[distances],
        duration_matrices=[distances * bool(times)],
        groups=[pyvrp.ClientGroup([node - 2 for node in group]) for group in groups],
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(PYVRP_SECONDS), seed=1)
    route = result.best.routes()[0]
    return [visit.idx + 2 for visit in route if visit.is_client()], result.runtime


def cost(path: list[int], points: list[Point], times: list[Times]) -> float | None:
    """The time until the end by unrounded lengths, or None if a place is closed by then."""
    now = 0.0
    for last, node in itertools.pairwise(path):
        now += math.dist(points[last], points[node])
        if times and node != END:
            opens, latest, stay = times[node - 2]
            if now > latest:
                return None
            now = max(now, opens) + stay
    return now


def main() -> None:
    for instance in json.load(sys.stdin):
        sets = instance["sets"]
        points: list[Point] = [(x, y) for members in sets for x, y in members]
        numbers = itertools.count(2)
        groups = [[next(numbers) for _ in members] for members in sets[2:]]
        matrix = [[round(SCALE * math.dist(a, b)) for b in points] for a in points]
        stops = zip(instance["stays"] or [], instance["spans"] or [], strict=True)
        times = [(opens, closes - stay, stay) for stay, spans in stops for opens, closes in spans]
        whole = [[round(SCALE * time) for time in own] for own in times]
        row = []
        for visits, seconds in (
            or_tools(matrix, groups, whole),
            py_vrp(points, matrix, groups, whole),
        ):
            is_whole = all(set(group) & set(visits) for group in groups)
            own = cost([START, *visits, END], points, times) if is_whole else None
            row.append([own, seconds * 1000])
        print(json.dumps(row))


if __name__ == "__main__":
    main()
