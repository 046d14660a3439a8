"""Builds the C extension. All else is in pyproject.toml."""

import os
import sysconfig
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# A free-threaded Python has no stable ABI, and gets an extension of its own.
STABLE = not sysconfig.get_config_var("Py_GIL_DISABLED")

LIBRARY = sorted(
    path for path in glob("libhuffzip/**/*.c", recursive=True) if not path.endswith("hzcat.c")
)


class BuildExtension(build_ext):
    def build_extension(self, extension: Extension) -> None:
        # No flag names a CPU: each kernel is compiled for its own, and chosen at run time.
        if self.compiler.compiler_type == "msvc":
            extension.extra_compile_args = ["/std:c11"]
        else:
            extension.extra_compile_args = ["-std=c11", "-O3", "-fvisibility=hidden"]
        super().build_extension(extension)


setup(
    ext_modules=[
        Extension(
            "huffzip.engines._native",
            ["huffzip/engines/module.c", *LIBRARY],
            depends=sorted(glob("libhuffzip/**/*.h", recursive=True)),
            define_macros=[("Py_LIMITED_API", "0x030A0000")] if STABLE else [],
            py_limited_api=STABLE,
            # Without a compiler the install goes on, and huffzip uses the bitarray engine.
            optional=os.environ.get("HUFFZIP_REQUIRE_NATIVE") != "1",
        )
    ],
    cmdclass={"build_ext": BuildExtension},
    options={"bdist_wheel": {"py_limited_api": "cp310"}} if STABLE else {},
)
