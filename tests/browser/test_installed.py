"""Vinelab installed by pip, into a new environment outside the checkout."""

import json
import os
import shutil
import subprocess
import venv

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.browser.driver import ROOT, running_app
from vine.ui.navigation import QUESTIONS

pytestmark = pytest.mark.install


def wheel(folder):
    (path,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    return path


def git_url(_folder):
    """It gives the last commit, without the changes that have not been committed."""
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(params=[wheel, git_url])
def vinelab(request, tmp_path, monkeypatch):
    """The installed command. Nothing on its import path leads back to the checkout."""
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    venv.create(tmp_path / "environment", with_pip=True, symlinks=os.name != "nt")
    programs = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    install = [programs / "python", "-m", "pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*install, "-c", ROOT / "requirements.txt", request.param(tmp_path)], check=True)
    yield str(programs / "vinelab")
    shutil.rmtree(tmp_path / "environment", ignore_errors=True)


def test_it_fits_a_vine_and_opens_every_page(vinelab, visit, tmp_path):
    shutil.copy(ROOT / "tests" / "reference" / "nine_stocks_uniform.csv", "u.csv")
    fit = json.loads(subprocess.check_output([vinelab, "fit", "u.csv", "--json"]))
    assert fit["aic"] == pytest.approx(-3872.5, abs=0.1)

    command = [vinelab, "app", "--no-browser", "--port"]
    with running_app(tmp_path / "log.txt", command=command, cwd=tmp_path) as address:
        app = visit(address).open("data")
        for title, question in QUESTIONS.items():
            app.go(title).sees(question)
        assert app.download(app.click("Study").button("Write a report")).startswith(b"<!doctype")
