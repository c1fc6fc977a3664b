"""Installs each package as a user does, outside the checkout. These tests build the product, so they take minutes."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import REPOSITORY, examples, output_of, promised_output

pytestmark = [pytest.mark.install, pytest.mark.skipif(sys.platform != "linux", reason="The packages are tested on Linux.")]

SOLVE_THE_SAMPLE = "import aplift; print(aplift.solve_file('data/sample.ldp').objective, aplift.__file__)"


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    shutil.copytree(REPOSITORY / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    return tmp_path


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    output_of("dotnet", "pack", "-p:Quick=true", "-o", folder, cwd=REPOSITORY)
    return folder


@pytest.fixture
def pip(elsewhere):
    output_of(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "environment")
    return [elsewhere / "environment" / "bin" / "python", "-m", "pip"]


def assert_python_solves_the_sample(folder):
    objective, module = output_of(folder / "environment" / "bin" / "python", "-c", SOLVE_THE_SAMPLE, env={}).split()
    assert float(objective) == -7 and module.startswith(str(folder))


def assert_each_width_runs_and_agrees(launcher):
    os.symlink(launcher, "linked")
    results = set()
    for bits in (128, 256, 512):
        run = subprocess.run(["./linked", "solve", "data/sample-instance"], env={"APLIFT_VECTOR_BITS": str(bits)},
                             capture_output=True, text=True, check=True)
        assert int(re.search(r"(\d+)-bit vectors", run.stderr)[1]) <= bits
        results.add(run.stdout)
    assert len(results) == 1


def test_the_tool(packages, elsewhere):
    output_of("dotnet", "tool", "install", "ApLift.Cli", "--tool-path", "tools", "--source", packages)
    for options in ([], ["--method", "exact", "--iterations", "0"]):
        assert output_of("tools/aplift", "solve", "data/sample.ldp", *options) == "0 2 4\n1 3 5\n"


def test_the_libraries_run_their_pages_examples(packages, elsewhere):
    code = "\n".join(examples("docs/dotnet.md", "csharp"))
    using = re.compile(r"^using [\w.]+;$", re.MULTILINE)
    output_of("dotnet", "new", "console", "--name", "Example", "--output", ".", "--no-restore")
    (elsewhere / "Program.cs").write_text("\n".join(using.findall(code)) + using.sub("", code))
    # A cache of its own keeps an earlier build of the same version out.
    environment = {**os.environ, "NUGET_PACKAGES": str(elsewhere / ".cache"), "RestoreAdditionalProjectSources": str(packages)}
    output_of("dotnet", "add", "package", "ApLift.Tracking", "--version", "*", "--no-restore")
    assert output_of("dotnet", "run", env=environment) == promised_output(code)
    assert not list(elsewhere.glob("bin/**/*.so")) and (elsewhere / ".cache" / "aplift").exists()


def test_the_wheel(pip, elsewhere):
    output_of(*pip, "wheel", "--no-build-isolation", "--no-index", "--no-deps", REPOSITORY / "src" / "python")
    [wheel] = elsewhere.glob("aplift-*-py3-none-manylinux_2_*.whl")
    output_of(*pip, "install", "--no-index", wheel)
    assert_python_solves_the_sample(elsewhere)
    [package] = (marker.parent for marker in elsewhere.glob("environment/lib/**/aplift/py.typed"))
    symbols = output_of("objdump", "-T", *package.glob("lib/*.so"), *package.glob("lib/aplift-*"))
    newest = max(map(int, re.findall(r"GLIBC_2\.(\d+)", symbols)))
    assert f"-manylinux_2_{newest}_" in wheel.name

    without_dotnet = {"DOTNET_ROOT": "/nowhere"}
    for command in (["environment/bin/aplift"], ["environment/bin/python", "-m", "aplift"]):
        assert output_of(*command, "solve", "data/sample.ldp", "--method", "exact", env=without_dotnet) == "0 2 4\n1 3 5\n"
    output_of("environment/bin/aplift", "track", "data/sample-sequence", "-o", "tracks.txt", "--html", "page.html", env=without_dotnet)
    assert "HOTA" in output_of("environment/bin/aplift", "eval", "data/sample-sequence", "tracks.txt", env=without_dotnet)
    assert_each_width_runs_and_agrees(package / "lib" / "aplift")


def test_pip_builds_the_last_commit(pip, elsewhere):
    output_of(*pip, "install", "--no-build-isolation", "--no-index", f"git+file://{REPOSITORY}#subdirectory=src/python",
              env={**os.environ, "APLIFT_VECTOR_BITS": "128"})
    assert_python_solves_the_sample(elsewhere)
