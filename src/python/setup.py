"""Builds the C library and the command into the package.

APLIFT_VECTOR_BITS, such as "128 256", picks the vector widths; the default is all.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

REPOSITORY = Path(__file__).resolve().parents[2]
LIBRARY = REPOSITORY / "src" / "ApLift.Native"
COMMAND = REPOSITORY / "src" / "ApLift.Cli"


def publish(project: Path, folder: Path) -> None:
    widths = " ".join(os.environ.get("APLIFT_VECTOR_BITS", "").split())
    options = ["-c", "Release", "--use-current-runtime", "--self-contained", "--nologo", "-v", "quiet", "-p:Quick=true"]
    if widths:
        options.append(f"-p:VectorWidths={widths}")
    work = REPOSITORY / "artifacts" / "native-build"
    subprocess.run(["dotnet", "publish", project, *options, "--artifacts-path", work, "-o", folder.absolute()], check=True)


def newest_glibc(folder: Path) -> int | None:
    """The highest N among the symbol versions GLIBC_2.N that the binaries ask for."""
    binaries = (file.read_bytes() for file in folder.glob("*") if file.is_file())
    return max((int(minor) for code in binaries for minor in re.findall(rb"\0GLIBC_2\.(\d+)", code)), default=None)


class BuildNativeCode(build_ext):
    def run(self) -> None:
        if not shutil.which("dotnet"):
            raise SystemExit("Building aplift needs the .NET 10 SDK (dotnet) and a C compiler. A built wheel needs neither.")
        shutil.rmtree(self.folder(), ignore_errors=True)  # What an earlier build left there must not get into the wheel.
        publish(LIBRARY, self.folder())
        publish(COMMAND, self.folder())
        shutil.copy(REPOSITORY / "LICENSE", self.folder())

    def folder(self) -> Path:
        return (Path(__file__).parent if self.inplace else Path(self.build_lib)) / "aplift" / "lib"


class AnyPythonWheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """The library is called through ctypes, so the wheel depends on the platform alone: on Linux, on its glibc."""
        platform = super().get_tag()[2]
        glibc = newest_glibc(self.get_finalized_command("build_ext").folder())
        if glibc and platform.startswith("linux_"):
            platform = platform.replace("linux", f"manylinux_2_{glibc}")
        return "py3", "none", platform


if not LIBRARY.exists():
    raise SystemExit("aplift builds only inside its repository: use `pip install src/python` or `pip wheel src/python` there.")

setup(
    version=ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version", ""),
    license="MIT",  # In pyproject.toml, old and new setuptools accept no common form.
    ext_modules=[Extension("aplift.lib", sources=[])],
    cmdclass={"build_ext": BuildNativeCode, "bdist_wheel": AnyPythonWheel},
)
