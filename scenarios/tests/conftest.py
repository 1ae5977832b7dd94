import json
import os
import subprocess

import pytest


@pytest.fixture
def read(tmp_path):
    """Gives the reader's answer to a text: the resolved scenario, or the message as a string."""

    def run(text, **options):
        path = tmp_path / "t.yaml"
        if text is not None:
            path.write_text(text, encoding="utf-8")
        command = [os.environ["PRINT_SCENARIO"], options.pop("path", path)]
        output = subprocess.run(
            command, stdout=subprocess.PIPE, encoding="utf-8", check=True, timeout=100, **options
        ).stdout
        return output.strip() if output.startswith("error: ") else json.loads(output)

    return run
