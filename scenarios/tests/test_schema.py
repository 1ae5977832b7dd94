"""The JSON Schema and the key reference say what the reader does."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "scenarios/scenario.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
DEFINITIONS = SCHEMA["$defs"]
FAMILIES = [name for name, part in DEFINITIONS.items() if "dist" in part.get("properties", {})]
PROCESSES = [name for name, part in DEFINITIONS.items() if "process" in part.get("properties", {})]
REFERENCE = "".join(
    (ROOT / "docs" / page).read_text(encoding="utf-8") for page in ["scenario.md", "data-files.md"]
)
ONE_CLASS = "classes: [{arrival_rate: 1, service: 1}]\n"
# So unlike any word that the reader answers with all its choices.
ODD = "zzzzzzzz"


def service(text):
    return f"classes: [{{arrival_rate: 1, service: {text}}}]\n"


def arrivals(text):
    return f"classes: [{{arrivals: {text}, service: 1}}]\n"


def search(condition, more=""):
    return ONE_CLASS + f"study: {{find: x, between: [1, 9], such_that: {condition}{more}}}"


def choices(message):
    return set(re.split("the choices are |the only choice is ", message)[1].split(", "))


def test_the_schema_is_one():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "scenarios").rglob("*.yaml")), ids=lambda path: path.stem
)
def test_a_scenario_of_the_project_fits_as_written_and_as_resolved(read, path):
    VALIDATOR.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    VALIDATOR.validate(read(None, path=path))


MAPS = {
    "top": f"{ODD}: 1",
    "class": f"classes: [{{{ODD}: 1}}]",
    "range": ONE_CLASS + f"study: {{vary: {{x: {{{ODD}: 1}}}}}}",
    "such_that": ONE_CLASS + f"study: {{find: x, between: [1, 2], such_that: {{{ODD}: 1}}}}",
    **{
        key: ONE_CLASS + f"{key}: {{{ODD}: 1}}"
        for key in ["preemption", "measure", "run", "expected", "study"]
        + ["idle", "units", "marked_arrivals"]
    },
    **{family: service(f"{{dist: {family}, {ODD}: 1}}") for family in FAMILIES},
    **{process: arrivals(f"{{process: {process}, {ODD}: 1}}") for process in PROCESSES},
    "pairs": service(f"1, pairs: {{{ODD}: 1}}"),
}


@pytest.mark.parametrize("name", MAPS)
def test_reader_schema_and_reference_have_the_same_keys(read, name):
    keys = choices(read(MAPS[name]))
    assert keys == set(DEFINITIONS.get(name, SCHEMA)["properties"])
    assert [key for key in keys if f"`{key}`" not in REFERENCE] == []


@pytest.mark.parametrize(
    "text, words",
    [
        (service(f"{{dist: {ODD}}}"), FAMILIES),
        (arrivals(f"{{process: {ODD}}}"), PROCESSES),
        (
            arrivals(f"{{process: trace, file: d.csv, time: t, time_unit: {ODD}}}"),
            DEFINITIONS["trace"]["properties"]["time_unit"]["enum"],
        ),
        (search("{}", f", goal: {ODD}"), DEFINITIONS["study"]["properties"]["goal"]["enum"]),
        (ONE_CLASS + f"discipline: {ODD}", SCHEMA["properties"]["discipline"]["enum"]),
        (ONE_CLASS + f"run: {{target: {ODD}}}", DEFINITIONS["metric"]["enum"]),
        *[
            (ONE_CLASS + f"{part}: {{{key}: {ODD}}}", DEFINITIONS[part]["properties"][key]["enum"])
            for part, key in [
                ("run", "estimator"),
                ("preemption", "service"),
                ("preemption", "switchover"),
            ]
        ],
    ],
)
def test_reader_and_schema_have_the_same_words(read, text, words):
    assert choices(read(text)) == set(words)


GOOD = [
    service("0"),
    service("'Er(3, 200)', switchover: none, volume: 'U[0, 1]', capacity: unlimited"),
    service("{dist: gamma, shape: 2, scale: 3}, service_speed: [1, 2]"),
    service("{dist: lognormal, mu: -1, sigma: 1}"),
    service("{dist: phase_type, initial: [1], generator: [[-1]]}"),
    service("{dist: empirical, values: [1, 2]}"),
    ONE_CLASS + "preemption: P22\nvolume_limit: null\ncapacity: '10'\nx-note: anything",
    ONE_CLASS + "run: {seed: 0, arrivals: 1e7, relative_error: 0.1, target: mean_number}",
    ONE_CLASS + "measure: {lst_points: 0, times: [], pgf_points: [[1]]}",
    ONE_CLASS + "study: {vary: {servers: {from: 1, to: 3, step: 1}, preemption: [P11]}}",
    ONE_CLASS + "study: {find: x, between: [1, 9], such_that: {metric: mean_volume, at_most: 1}}",
    ONE_CLASS + "volume_limit: .inf\ncapacity: .inf\nservers: .inf",
    ONE_CLASS + "servers: unlimited\nunits: {time: ms, volume: bytes}\nfitted_to: log.csv",
    ONE_CLASS + "idle: {switch_to: 1}\npush_out: true\ndiscipline: fifo\nmeasure: {volumes: [1]}",
    service("'00:03:10', patience: {dist: exponential, mean: '0:20.5'}, batch: 2"),
    service("1, volume_limit: 3, volume_threshold: .inf, patience: none"),
    service("{dist: gamma, mean: 2, sd: 3}"),
    service("{dist: normal, mu: -1, sigma: 3}"),
    service("{dist: triangular, min: 0, mode: 0, max: 3}"),
    service("{dist: mixture, probabilities: [0.5, 0.5], of: [1, Exp(2)]}"),
    arrivals("{process: renewal, gap: 2}"),
    arrivals("{process: mmpp, rates: [0, 1], generator: [[-1, 1], [2, -2]]}"),
    arrivals("{process: map, d0: [[-1]], d1: [[1]]}"),
    "classes: [{arrivals: {process: trace, gap: [1, 2], service: [3, 4], speed_up: 2}}]",
    "classes: [{arrival_rate: 1, pairs: {service: [1, 2], volume: [3, 4]}}]",
    "classes: [{service: 1}]\nmarked_arrivals: {d0: [[-1]], d1: {'1': [[1]]}}",
    search("[{metric: mean_volume, at_least: 1}]", ", goal: largest"),
]
BAD = [
    ONE_CLASS + "volume_limit: -.inf",
    ONE_CLASS + "servers: none",
    ONE_CLASS + "idle: switch_to",
    ONE_CLASS + "study: {vary: {x: [1]}, goal: largest}",
    "classes: [{arrival_rate: 1}]",
    "classes: [{arrival_rate: '00:03:10', service: 1}]",
    service("1, arrivals: {process: renewal, gap: 2}"),
    service("1, pairs: {service: [1], volume: [1]}"),
    service("{dist: gamma, shape: 2, mean: 2, sd: 3}"),
    service("{dist: gamma, rate: 2, sd: 3}"),
    service("{dist: normal, mean: 1, sd: 3}"),
    service("{dist: mixture, probabilities: [1], of: [fast]}"),
    arrivals("{process: trace}"),
    arrivals("{process: trace, time: [1], gap: [1]}"),
    arrivals("{process: trace, time: [1], where: {a: b}}"),
    arrivals("{process: trace, time: [1], speed_up: 0}"),
    search("{metric: mean_volume}"),
    search("[]"),
    "name: x",
    "classes: []",
    "classes: [{service: 1}]",
    "classes: [{arrival_rate: -1, service: 1}]",
    "classes: [{arrival_rate: [], service: 1}]",
    service("fast"),
    service("'Exp(1, 2)'"),
    service("1.0e+31"),
    service("1, service_speed: 0"),
    service("{dist: exponential}"),
    service("{dist: exponential, rate: 1, mean: 1}"),
    service("{dist: erlang, k: 1.5, rate: 1}"),
    service("{dist: gamma, shape: 0, rate: 1}"),
    service("{dist: lognormal, mean: 1, sigma: 1}"),
    service("{dist: lognormal, mu: 0, sigma: 11}"),
    service("{dist: weibull, shape: 0.04, scale: 1}"),
    service("{dist: pareto, shape: 0.1, min: 1}"),
    service("{dist: empirical, values: [1], column: a}"),
    ONE_CLASS + "format: 2",
    ONE_CLASS + "preemption: P13",
    ONE_CLASS + "servers: 0",
    ONE_CLASS + "servers: 1000001",
    ONE_CLASS + "capacity: 0",
    ONE_CLASS + "volume_limit: 0",
    ONE_CLASS + "run: {seed: -1}",
    ONE_CLASS + "run: {confidence: 1}",
    ONE_CLASS + "run: {arrivals: 1, busy_periods: 1}",
    ONE_CLASS + "measure: {quantiles: [1]}",
    ONE_CLASS + "measure: {pgf_points: [0.5]}",
    ONE_CLASS + "expected: [{metric: mean_volume, value: 1}]",
    ONE_CLASS + "study: {vary: {}}",
    ONE_CLASS + "study: {vary: {x: {from: 1, to: 2, step: 0}}}",
    ONE_CLASS + "study: {find: capacity}",
]


@pytest.mark.parametrize("text", GOOD + BAD)
def test_reader_and_schema_give_the_same_verdict(read, text):
    assert isinstance(read(text), dict) == (text in GOOD)
    assert VALIDATOR.is_valid(yaml.safe_load(text)) == (text in GOOD)


@pytest.mark.parametrize("text", re.findall(r"```yaml\n(.*?)```", REFERENCE, re.DOTALL))
def test_an_example_of_the_reference_is_read(read, text, tmp_path):
    (tmp_path / "requests.csv").write_text(
        "received,kind,seconds,bytes\n"
        "2024-03-01 09:00:00.250,chat,0.8,1200\n"
        "2024-03-01 09:00:01.100,batch,4.5,9000\n"
    )
    if "classes:" not in text:
        text = "classes: [{name: bulk, arrival_rate: 1, service: 1, volume: 1}]\n" + text
    VALIDATOR.validate(read(text))
