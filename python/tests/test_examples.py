"""The notebook, and the Python and R of docs/python.md."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "docs/python.md").read_text()


def test_the_notebook_sizes_the_buffer(tmp_path):
    notebook = nbformat.read(ROOT / "python/examples/size-a-buffer.ipynb", as_version=4)
    # The process that made the log, in place of the fitted one.
    notebook.cells.append(nbformat.v4.new_code_cell("""
true = {"process": "mmpp", "rates": [0.3, 1.6], "generator": [[-0.05, 0.05], [0.2, -0.2]]}
ideal = switchq.study({"classes": [{**requests, "arrivals": true}], **system, "study": search})
print(sized.data["found"]["value"] / ideal.data["found"]["value"])"""))
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert any("image/png" in data for data in shown)
    assert any(data.get("text/html", "").startswith("<iframe") for data in shown)
    assert float(outputs[-1].text) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("language, interpreter", [("python", sys.executable), ("r", "Rscript")])
def test_the_manual_prints_what_it_shows(language, interpreter, tmp_path):
    (tmp_path / "router.yaml").write_text(re.search(r"```yaml\n(.*?)```", PAGE, re.S)[1])
    code = "".join(re.findall(rf"```{language}\n(.*?)```", PAGE, re.S))
    (tmp_path / "script").write_text(code)
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    printed = subprocess.check_output([interpreter, "script"], cwd=tmp_path, env={**os.environ, "PATH": path}, text=True)
    shown = re.findall(r"# prints (.*)", code)
    assert shown and printed.splitlines() == shown
