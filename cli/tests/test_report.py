"""The HTML report, as text and in a browser."""

import html
import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as xml
from urllib.parse import unquote

import pytest

from command import PRIORITY, QUICK, SINGLE, UNSOLVABLE, run, run_json, write

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = '</svg></title><img src=x> & "{{id}}"'

# Runs after the report's own script, and leaves its findings in the page.
PROBE = """<script>
const findings = {images: document.images.length, heading: document.querySelector("article h1").textContent};
findings.saved = [...document.querySelectorAll("a.save:not([hidden])")].map(link => link.href);
findings.clipped = [];
for (const svg of document.querySelectorAll("figure > svg")) {
  const frame = svg.getBoundingClientRect();
  for (const text of svg.querySelectorAll("text")) {
    const box = text.getBoundingClientRect();
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 ||
        box.bottom > frame.bottom + 1) findings.clipped.push(text.textContent);
  }
}
findings.scrolling_tables = [...document.querySelectorAll(".scroll")].filter(box =>
    box.scrollWidth > box.clientWidth || box.getBoundingClientRect().right > document.body.clientWidth).length;
dispatchEvent(new Event("beforeprint"));
findings.folded_in_print = document.querySelectorAll("details:not([open])").length;
document.body.style.width = "360px";
findings.phone_width = document.body.scrollWidth;
document.body.textContent = JSON.stringify(findings);
</script>"""


def report(tmp_path, *arguments, status=(0, 3)):
    path = tmp_path / "report.html"
    run(*arguments, "--report", path, status=status)
    return path.read_text(encoding="utf-8")


def figures(page):
    """The texts in each plot, by its title."""
    plots = [xml.fromstring(svg) for svg in re.findall(r"<figure>\n(.*)\n", page)]
    assert not re.search(r"[ML ]-?(nan|inf)\b", page)
    return {plot.findtext("{*}title"): ["".join(text.itertext()) for text in plot.findall(".//{*}text")]
            for plot in plots}


def in_browser(tmp_path, page, width=800):
    path = tmp_path / "probed.html"
    path.write_text(page.replace("</body>", PROBE + "</body>"), encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'profile'}"]
    flags.append(f"--window-size={width},900")
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    dom = subprocess.run([BROWSER, *flags, "--dump-dom", path.as_uri()], capture_output=True,
                         encoding="utf-8", timeout=300, check=True).stdout
    return json.loads(html.unescape(re.search(r"<body[^>]*>(.*)</body>", dom, re.S)[1]))


@pytest.mark.parametrize("command, exact, simulated",
                         [("validate", True, True), ("solve", True, False), ("simulate", False, True)])
def test_a_report_has_its_plots_and_changes_no_result(tmp_path, command, exact, simulated):
    arguments = (command, write(tmp_path, {**PRIORITY, "preemption": {"service": "loss"}}), *QUICK)
    path = tmp_path / "report.html"
    plain = run_json(*arguments, status=(0, 3))
    assert run_json(*arguments, "--report", path, status=(0, 3))["results"] == plain["results"]

    page = path.read_text(encoding="utf-8")
    plots = figures(page)
    assert {"Busy-period transform", "Busy-period distribution", "Sojourn distribution",
            "Queue lengths", "Time shares", "Loss", "One busy period"} <= plots.keys()
    transform = plots["Busy-period transform"]
    assert ("exact" in transform, "simulated" in transform) == (exact, simulated)
    assert any(text.startswith("residual") for text in transform) == (exact and simulated)
    assert {"switching", "interruption"} <= set(plots["One busy period"])
    assert page.count("<tr>") > len(plain["results"])
    assert json.loads(html.unescape(re.search("<pre>(.*?)</pre>", page, re.S)[1])) == plain["scenario"]
    assert not re.search(r"""\b(src|href)=["'][^#]|url\(|@import""", page)


def test_plots_mark_unreliable_estimates(tmp_path):
    heavy = {"arrival_rate": 0.2, "service": {"dist": "pareto", "shape": 2.3, "min": 0.5}}
    for first, marked in (heavy, True), (PRIORITY["classes"][0], False):
        scenario = {"classes": [first, PRIORITY["classes"][1]],
                    "study": {"vary": {"classes.bulk.arrival_rate": [0.1, 0.3]}, "metrics": ["mean_number"]}}
        arguments = write(tmp_path, scenario), "--arrivals", "2e5"
        chart = figures(report(tmp_path, "simulate", *arguments))["Mean queue lengths"]
        curves = figures(report(tmp_path, "study", *arguments))["mean_number"]
        assert ("unreliable" in chart, "unreliable" in curves) == (marked, marked)


def test_a_report_without_a_solution_says_why(tmp_path):
    page = report(tmp_path, "solve", write(tmp_path, UNSOLVABLE), status=3)
    assert "Not solved" in page
    assert "Note: " in page


def test_a_sweep_has_a_curve_for_each_other_value(tmp_path):
    study = {"vary": {"classes.1.arrival_rate": [0.2, 0.5], "capacity": [2, 4, 6, 8]},
             "metrics": ["loss_probability"]}
    plots = figures(report(tmp_path, "study", write(tmp_path, {**SINGLE, "study": study}), *QUICK))
    assert {"capacity", "loss probability", "exact", "arrival_rate 0.2", "arrival_rate 0.5"} <= set(
        plots["loss_probability"])


def test_a_sweep_names_its_axis_in_words_and_says_which_classes_it_leaves_out(tmp_path):
    study = {"vary": {"classes.*.arrival_rate": [0.01, 0.02]}, "metrics": ["mean_sojourn"]}
    many = {"classes": [{"arrival_rate": 0.01, "service": "Exp(1)"}] * 20, "study": study}
    page = report(tmp_path, "study", write(tmp_path, many), *QUICK)
    assert "arrival rate of each class" in figures(page)["mean_sojourn"]
    assert "Shown: 5 of 20 classes" in page


def test_a_search_has_its_answer_marked(tmp_path):
    # The loss is 1 / (2^(capacity + 1) - 1), which is first below 1e-3 at a capacity of 9.
    study = {"find": "capacity", "between": [1, 30],
             "such_that": {"metric": "loss_probability", "at_most": 1e-3}}
    plots = figures(report(tmp_path, "study", write(tmp_path, {**SINGLE, "study": study})))
    assert {"answer 9", "bound 0.001"} <= set(plots["loss_probability"])


@pytest.mark.skipif(BROWSER is None, reason="Chromium is not installed")
def test_in_a_browser(tmp_path):
    marked_up = {"name": MARKUP, "classes": [{**PRIORITY["classes"][0], "name": MARKUP},
                                             PRIORITY["classes"][1]]}
    overloaded = {"classes": [{"name": f"a long name for class {k}", "arrival_rate": 1e8,
                               "service": "Exp(1.1e9)"} for k in range(20)]}
    files = [write(tmp_path, marked_up, "a.yaml"), write(tmp_path, overloaded, "b.yaml")]
    page = report(tmp_path, "validate", *files, *QUICK)
    assert 'href="#scenario-2"' in page

    findings = in_browser(tmp_path, page)
    assert findings["heading"] == MARKUP
    assert findings["images"] == 0
    assert findings["clipped"] == []
    assert findings["folded_in_print"] == 0
    assert findings["phone_width"] == 360
    saved = [xml.fromstring(unquote(link.partition(",")[2])) for link in findings["saved"]]
    assert len(saved) == page.count("<figure>") >= 14
    assert all(plot.tag == "{http://www.w3.org/2000/svg}svg" for plot in saved)
    assert any(text.text == MARKUP for plot in saved for text in plot.findall(".//{*}text"))


def test_waits_and_tails_are_plotted_with_their_units(tmp_path):
    scenario = {**PRIORITY, "units": {"time": "ms"}}
    plots = figures(report(tmp_path, "validate", write(tmp_path, scenario), "--arrivals", "3e5"))
    assert {"wait", "sojourn", "mean time (ms)"} <= set(plots["Mean delays"])
    for title, delay in ("Waiting-time tail", "wait"), ("Sojourn tail", "sojourn"):
        assert {f"P({delay} > t)", "time t (ms)", "exact", "simulated"} <= set(plots[title])
        assert any(re.fullmatch(r"10−[3-6]|0\.0001", text) for text in plots[title])


def test_the_timeline_and_the_losses_show_push_out_and_abandonment(tmp_path):
    classes = [{**PRIORITY["classes"][0], "arrival_rate": 0.5},
               {**PRIORITY["classes"][1], "arrival_rate": 0.8, "patience": "Exp(1)"}]
    scenario = {"classes": classes, "capacity": 3, "push_out": True}
    plots = figures(report(tmp_path, "simulate", write(tmp_path, scenario), *QUICK))
    for title in "One busy period", "Loss":
        assert {"pushed out", "abandoned"} <= set(plots[title])


def test_a_sweep_names_the_policies_that_it_compares(tmp_path):
    study = {"vary": {"capacity": [2, 4], "push_out": [False, True], "classes.bulk.capacity": [None, 1]},
             "metrics": ["loss_probability"]}
    plots = figures(report(tmp_path, "study", write(tmp_path, {**PRIORITY, "study": study}), *QUICK))
    assert {"no push_out, no capacity", "push_out, capacity 1"} <= set(plots["loss_probability, control"])


@pytest.mark.skipif(BROWSER is None, reason="Chromium is not installed")
def test_a_wide_study_table_is_not_cut_off(tmp_path):
    vary = {"preemption.service": ["repeat_identical"], "classes.control.arrival_rate": [0.1, 0.2],
            "classes.bulk.arrival_rate": [0.3], "classes.bulk.switchover": [{"dist": "erlang", "k": 2, "mean": 0.1}]}
    study = {"vary": vary, "metrics": ["preemption_loss_probability", "mean_sojourn"]}
    page = report(tmp_path, "study", write(tmp_path, {**PRIORITY, "study": study}), *QUICK)
    assert in_browser(tmp_path, page, width=1200)["scrolling_tables"] == 0
