"""Builds the C library into the package. APLIFT_VECTOR_BITS, such as "128 256", picks the vector widths; the default is all."""

import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from wheel.bdist_wheel import bdist_wheel

REPOSITORY = Path(__file__).resolve().parents[2]
BUILD_SCRIPT = REPOSITORY / "src" / "ApLift.Native" / "build.sh"


class BuildLibrary(build_ext):
    def run(self) -> None:
        if not shutil.which("dotnet"):
            raise SystemExit("Building aplift needs the .NET 10 SDK (dotnet) and a C compiler. A built wheel needs neither.")
        root = Path(__file__).parent if self.inplace else Path(self.build_lib)
        subprocess.run(["bash", BUILD_SCRIPT, root / "aplift" / "lib", *os.environ.get("APLIFT_VECTOR_BITS", "").split()], check=True)
        shutil.copy(REPOSITORY / "LICENSE", root / "aplift" / "lib")


class AnyPythonWheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """The library is called through ctypes, so the wheel depends on the platform alone."""
        return "py3", "none", super().get_tag()[2]


if not BUILD_SCRIPT.exists():
    raise SystemExit("aplift builds only inside its repository: use `pip install src/python` or `pip wheel src/python` there.")

setup(
    version=ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version", ""),
    ext_modules=[Extension("aplift.lib", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
)
