"""Solves the instances on standard input with OR-Tools, PyVRP and VROOM, for `cargo xtask peers`.

An instance has points or a matrix, whose first two sites are the start and the end. With a clock it
also has each place's window and stay, and a route costs the time until it ends. For each, this
prints a line of JSON with every solver's cost and milliseconds. Each has a second on one thread.
Only the search is timed, not the making of the matrix or of the model.
"""

import itertools
import json
import math
import sys
import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
import pyvrp
import pyvrp.stop
import vroom
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

Result = tuple[list[int], float]
"""The sites visited between the ends, and the seconds taken."""

START, END = 0, 1
SECONDS = 1
FOREVER = 10**12


@dataclass
class Instance:
    """A problem in the whole numbers that the solvers want."""

    matrix: list[list[int]]
    groups: list[list[int]]
    """The sites of each stop."""
    times: list[list[int]]
    """For each site after the ends: when its stay can first and last begin, and its length."""


def or_tools(problem: Instance) -> Result:
    """Guided local search, with a disjunction for each stop that costs more than any route."""
    matrix, times = problem.matrix, problem.times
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
        model.AddVariableMinimizedByFinalizer(clock.CumulVar(model.End(0)))
        for site, (opens, latest, _) in enumerate(times, 2):
            clock.CumulVar(manager.NodeToIndex(site)).SetRange(opens, latest)
    for group in problem.groups:
        model.AddDisjunction([manager.NodeToIndex(site) for site in group], FOREVER)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    first, search = (
        routing_enums_pb2.FirstSolutionStrategy,
        routing_enums_pb2.LocalSearchMetaheuristic,
    )
    parameters.first_solution_strategy = first.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = search.GUIDED_LOCAL_SEARCH
    parameters.time_limit.seconds = SECONDS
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


def py_vrp(problem: Instance) -> Result:
    """Its default search, with a required client group for each stop that has several sites."""
    # PyVRP's stubs give arrays a type that no array has.
    distances: Any = np.array(problem.matrix, dtype=np.int64)
    names, is_timed = ("tw_early", "tw_late", "service_duration"), bool(problem.times)
    keys: list[Any] = [dict(zip(names, own, strict=True)) for own in problem.times]
    keys = keys or [{} for _ in problem.matrix[2:]]
    groups = [group for group in problem.groups if len(group) > 1]
    for number, group in enumerate(groups):
        for site in group:
            keys[site - 2] |= {"required": False, "group": number}
    timed: Any = {"start_late": 0, "unit_distance_cost": 0, "unit_duration_cost": 1}
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in problem.matrix],
        clients=[pyvrp.Client(site, **own) for site, own in enumerate(keys, 2)],
        depots=[pyvrp.Depot(START), pyvrp.Depot(END)],
        vehicle_types=[
            pyvrp.VehicleType(start_depot=START, end_depot=END, **(timed if is_timed else {}))
        ],
        distance_matrices=[distances],
        duration_matrices=[distances * is_timed],
        groups=[pyvrp.ClientGroup([site - 2 for site in group]) for group in groups],
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(SECONDS), seed=1)
    route = result.best.routes()[0]
    return [visit.idx + 2 for visit in route if visit.is_client()], result.runtime


def py_vroom(problem: Instance) -> Result:
    """Its most thorough level. It knows no choice of sites, and puts no cost on waiting."""
    model = vroom.Input()
    model.set_durations_matrix("car", np.array(problem.matrix, dtype=np.uint32))
    model.add_vehicle(vroom.Vehicle(1, start=START, end=END))
    for site in range(2, len(problem.matrix)):
        opens, latest, stay = problem.times[site - 2] if problem.times else (0, 10**9, 0)
        window = vroom.TimeWindow(opens, latest)
        model.add_job(vroom.Job(site, location=site, default_service=stay, time_windows=[window]))
    began = time.perf_counter()
    solution = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=SECONDS))
    seconds = time.perf_counter() - began
    steps = solution.routes
    return [int(site) for site in steps[steps["type"] == "job"]["id"]], seconds


def cost(path: list[int], matrix: list[list[float]], times: list[list[float]]) -> float | None:
    """The time until the end by unrounded costs, or None if a place is closed by then."""
    now = 0.0
    for last, site in itertools.pairwise(path):
        now += matrix[last][site]
        if times and site != END:
            opens, latest, stay = times[site - 2]
            if now > latest:
                return None
            now = max(now, opens) + stay
    return now


def main() -> None:
    for given in json.load(sys.stdin):
        points, times, sites = given["points"], given["times"], itertools.count(2)
        matrix = given["matrix"] or [[math.dist(a, b) for b in points] for a in points]
        scale = 1000 if points else 1
        problem = Instance(
            matrix=[[round(scale * leg) for leg in row] for row in matrix],
            groups=[[next(sites) for _ in range(size)] for size in given["sizes"]],
            times=[[round(scale * time) for time in own] for own in times],
        )
        row = []
        for solve in (or_tools, py_vrp, py_vroom)[: 2 if max(given["sizes"]) > 1 else 3]:
            visits, seconds = solve(problem)
            is_whole = all(set(group) & set(visits) for group in problem.groups)
            own = cost([START, *visits, END], matrix, times) if is_whole else None
            row.append([own, seconds * 1000])
        print(json.dumps(row))


if __name__ == "__main__":
    main()
