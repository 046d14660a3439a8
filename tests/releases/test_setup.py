"""What setup.py asks of setuptools, on Pythons that may not be at hand."""

import runpy
import sys
import sysconfig
from unittest.mock import MagicMock

import pytest
from support.data import ROOT


@pytest.mark.parametrize("free_threaded", [0, 1])
def test_the_stable_abi_is_used_only_where_there_is_one(monkeypatch, free_threaded):
    setuptools = MagicMock()
    monkeypatch.setitem(sys.modules, "setuptools", setuptools)
    monkeypatch.setitem(sys.modules, "setuptools.command.build_ext", MagicMock(build_ext=object))
    monkeypatch.setattr(sysconfig, "get_config_var", {"Py_GIL_DISABLED": free_threaded}.get)
    runpy.run_path(str(ROOT / "setup.py"))
    extension, options = setuptools.Extension.call_args[1], setuptools.setup.call_args[1]["options"]
    asked = extension["py_limited_api"], extension["define_macros"], options
    assert [bool(each) for each in asked] == [not free_threaded] * 3
