import sys

import pytest
from support import REPOSITORY, WITH_PACKAGE, examples, output_of, promised_output


@pytest.mark.parametrize("page", ["docs/python.md", "docs/lpmp.md", "docs/cluster.md", "src/python/README.md"])
def test_the_examples_print_what_they_say(page, tmp_path):
    code = "\n".join(examples(page, "python"))
    (tmp_path / "example.py").write_text(code)
    assert output_of(sys.executable, tmp_path / "example.py", cwd=REPOSITORY, env=WITH_PACKAGE) == promised_output(code) != ""
