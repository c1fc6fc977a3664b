import re

import aplift
from aplift._library import FOLDER
from support import REPOSITORY, examples, output_of

FLAGS = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-pthread", f"-I{FOLDER}"]


def compiled(source, folder):
    output_of("cc", *FLAGS, REPOSITORY / source, f"-L{FOLDER}", "-laplift", "-lm", f"-Wl,-rpath,{FOLDER}", "-o", folder / "program")
    return folder / "program"


def test_the_example_prints_what_its_page_shows(tmp_path):
    compiling = examples("docs/c.md", "shell")[1]
    compiling = compiling.replace("artifacts/native", str(FOLDER)).replace("artifacts/solve", str(tmp_path / "solve"))
    printed = output_of("bash", "-ec", compiling, cwd=REPOSITORY)
    assert printed.split() == examples("docs/c.md", "text")[0].split()


def test_the_pages_code_is_the_examples():
    assert " ".join(examples("docs/c.md", "c")[0].split()) in " ".join((REPOSITORY / "examples" / "solve.c").read_text().split())


def test_the_interface_keeps_its_promises(tmp_path):
    assert output_of(compiled("tests/c/interface_test.c", tmp_path)) == f"ApLift {aplift.__version__} passed\n"


def test_the_header_is_valid_cpp_and_declares_the_exports():
    output_of("c++", "-fsyntax-only", "-Wall", "-Werror", "-x", "c++", FOLDER / "aplift.h")
    exported = set(re.findall(r"\baplift_(?!lpmp_)\w+", output_of("nm", "-D", "--defined-only", FOLDER / "libaplift.so")))
    assert exported == set(re.findall(r"\b(aplift_\w+)\(", (FOLDER / "aplift.h").read_text()))
