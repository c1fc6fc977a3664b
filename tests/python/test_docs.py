import runpy

import pytest
from support import examples, promised_output


@pytest.mark.filterwarnings("ignore::aplift.Notice")
@pytest.mark.parametrize("page", ["docs/python.md", "docs/lpmp.md", "src/python/README.md"])
def test_the_examples_print_what_they_say(page, tmp_path, capsys, in_repository):
    code = "\n".join(examples(page, "python"))
    (tmp_path / "example.py").write_text(code)
    runpy.run_path(str(tmp_path / "example.py"))
    assert capsys.readouterr().out == promised_output(code) != ""
