"""Solves the instances on standard input with OR-Tools and PyVRP, for `cargo xtask peers`.

An instance is a list of sets of points, whose first two sets hold just the start and the end.
For each, this prints a line of JSON with every solver's route length and milliseconds. Only the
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

START, END = 0, 1
SCALE = 1000
"""Both solvers want whole numbers."""
PYVRP_SECONDS = 0.1


def or_tools(matrix: list[list[int]], groups: list[list[int]]) -> Result:
    """The default search, with one mandatory disjunction for each stop."""
    manager = pywrapcp.RoutingIndexManager(len(matrix), 1, [START], [END])
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix))
    for group in groups:
        model.AddDisjunction([manager.NodeToIndex(node) for node in group])
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    model.CloseModelWithParameters(parameters)

    began = time.perf_counter()
    solution = model.SolveWithParameters(parameters)
    seconds = time.perf_counter() - began

    visits = []
    index = solution.Value(model.NextVar(model.Start(0)))
    while not model.IsEnd(index):
        visits.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return visits, seconds


def py_vrp(points: list[Point], matrix: list[list[int]], groups: list[list[int]]) -> Result:
    """A search of fixed duration, with one required client group for each stop."""
    # PyVRP's stubs give arrays a type that no array has.
    distances: Any = np.array(matrix, dtype=np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in points],
        clients=[
            pyvrp.Client(node, required=False, group=stop)
            for stop, group in enumerate(groups)
            for node in group
        ],
        depots=[pyvrp.Depot(START), pyvrp.Depot(END)],
        vehicle_types=[pyvrp.VehicleType(start_depot=START, end_depot=END)],
        distance_matrices=[distances],
        duration_matrices=[distances * 0],
        groups=[pyvrp.ClientGroup([node - 2 for node in group]) for group in groups],
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(PYVRP_SECONDS), seed=1)
    route = result.best.routes()[0]
    return [visit.idx + 2 for visit in route if visit.is_client()], result.runtime


def main() -> None:
    for sets in json.load(sys.stdin):
        points: list[Point] = [(x, y) for members in sets for x, y in members]
        numbers = itertools.count(2)
        groups = [[next(numbers) for _ in members] for members in sets[2:]]
        matrix = [[round(SCALE * math.dist(a, b)) for b in points] for a in points]
        row = []
        for visits, seconds in (or_tools(matrix, groups), py_vrp(points, matrix, groups)):
            if not all(set(group) & set(visits) for group in groups):
                sys.exit("a peer's route misses a stop")
            path = [points[node] for node in (START, *visits, END)]
            row.append([sum(map(math.dist, path, path[1:])), seconds * 1000])
        print(json.dumps(row))


if __name__ == "__main__":
    main()
