import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=25)
settings.load_profile("seeded")

REFERENCE = Path(__file__).parent / "reference"


@pytest.fixture(scope="session")
def nine_uniforms():
    return pd.read_csv(REFERENCE / "nine_stocks_uniform.csv")


@pytest.fixture(scope="session")
def r_reference():
    return json.loads((REFERENCE / "vinecopula_r.json").read_text())
