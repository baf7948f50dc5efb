import os
from pathlib import Path

import pytest
from command_runner import Runner


@pytest.fixture
def prunus(tmp_path):
    return Runner(tmp_path)


@pytest.fixture
def data():
    if not os.environ.get("PRUNUS_DATA"):
        pytest.skip("set PRUNUS_DATA to the folder of real networks")
    return Path(os.environ["PRUNUS_DATA"]).resolve()
