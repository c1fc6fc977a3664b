import subprocess

import pytest
from support import SHARED


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    if not (SHARED / "data").exists():
        pytest.skip("The real data is not beside the repository.")
    folder = tmp_path_factory.mktemp("tiny")
    subprocess.run([SHARED / "tools" / "make_instance", "tiny", folder], check=True)
    return folder
