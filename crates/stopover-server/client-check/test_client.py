"""The service through others' tools: a generated client, a validator and Prometheus's parser."""

import json
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import httpx
import pytest
from jsonschema import Draft202012Validator
from prometheus_client.parser import text_string_to_metric_families

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def http():
    command = [os.environ["STOPOVER"], "serve", "--listen", "127.0.0.1:0", "--log", "warn"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().split()[-1]
            with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
                yield client
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").json()


@pytest.fixture(scope="module")
def models(http, tmp_path_factory):
    folder = tmp_path_factory.mktemp("client")
    (folder / "openapi.json").write_bytes(http.get("/openapi.json").content)
    (folder / "config.json").write_text('{"post_hooks": []}')
    flags = "generate --path openapi.json --config config.json --meta none --output-path generated"
    flags += " --fail-on-warning"
    subprocess.run(
        [sys.executable, "-m", "openapi_python_client", *flags.split()], cwd=folder, check=True
    )
    sys.path.append(str(folder))
    return import_module("generated.models")


@pytest.fixture(scope="module")
def call(http, models):
    client = import_module("generated").Client(str(http.base_url)).set_httpx_client(http)

    def call(operation, **arguments):
        return import_module(f"generated.api.default.{operation}").sync(client=client, **arguments)

    return call


def test_a_generated_client_gets_a_route_and_sends_its_start_back(call, models):
    via = ["pharmacy", models.ViaObject(at="Kiasma", label="art")]
    answer = call(
        "route", body=models.Request(from_="Ateneum", via=via, by=models.By.WALK, limit=2500)
    )
    assert (answer.status, answer.by) == (models.Status.OPTIMAL, models.By.FOOT)
    kiasma = next(stop for stop in answer.stops if stop.via == 2)
    assert (kiasma.name, kiasma.id, round(kiasma.lat)) == ("Kiasma", "way/8042215", 60)
    again = call("route", body=models.Request(from_=answer.from_, via=via))
    assert (again.from_.name, again.length) == ("Ateneum", answer.length)


def test_a_generated_client_gets_a_search_and_an_error(call, models):
    found = call("search", query="coffee shop", near="Stockmann", top=1)
    assert (found.places[0].kind, found.places[0].distance < 100) == ("cafe", True)
    error = call("route", body=models.Request(from_="Alepa")).error
    assert (error.code, error.field) == ("ambiguous_place", "from")
    assert error.choices[0].name.startswith("Alepa")
    assert call("suggest", query="kias").suggestions[0].text == "Kiasma"
    assert call("info").limits.max_stops == 16


def faults(document, name, value):
    schema = {"$ref": f"#/components/schemas/{name}", "components": document["components"]}
    return [fault.message for fault in Draft202012Validator(schema).iter_errors(value)]


def examples(start):
    """The JSON objects in the docs and the command's help that begin so."""
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("crates/*-cli/src/*.rs")]:
        text = page.read_text(encoding="utf-8")
        for found in re.finditer(start, text):
            # Those that leave something out are no JSON.
            if not re.match(r"[^`\n]*(…|\.\.\.)", text[found.start() :]):
                yield json.JSONDecoder().raw_decode(text, found.start())[0]


def test_the_examples_in_the_docs_fit_the_schema(document):
    for name, start, least in [
        ("Request", r'\{"from"', 7),
        ("Via", r'\{"(among|query|at)": (?![^}]*(timedelta|"score"))', 3),
        ("Error", r'\{"error"', 1),
    ]:
        values = list(examples(start))
        assert len(values) >= least
        assert [(it, faults(document, name, it)) for it in values] == [(it, []) for it in values]
    assert faults(document, "Request", {"from": "Ateneum", "by": "plane"})
    assert faults(document, "Request", {"from": {"lat": 60}})


def test_the_documents_own_examples_are_answered_as_it_says(document, http):
    content = document["paths"]["/v1/route"]["post"]["requestBody"]["content"]
    requests = [example["value"] for example in content["application/json"]["examples"].values()]
    assert len(requests) >= 5
    for request in requests:
        answer = http.post("/v1/route", json=request).json()
        assert faults(document, "Request", request) == faults(document, "Answer", answer) == []
        assert answer["legs"], request


def test_prometheus_reads_the_metrics(http):
    http.get("/healthz")
    kinds = {it.name: it.type for it in text_string_to_metric_families(http.get("/metrics").text)}
    assert kinds["stopover_requests"] == "counter"
    assert kinds["stopover_request_duration_seconds"] == "histogram"
