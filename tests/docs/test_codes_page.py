"""The examples in docs/codes.md give what they show."""

import doctest
import re
import shlex

import pytest
from support.data import ROOT

import huffzip.codes

PAGE = (ROOT / "docs" / "codes.md").read_text(encoding="utf-8")
SESSIONS = re.findall(r"```console\n\$ huffzip (.*?)\n(.*?)```", PAGE, re.S)


@pytest.mark.parametrize(("arguments", "shown"), SESSIONS, ids=[line for line, _ in SESSIONS])
def test_commands(run, arguments, shown):
    result = run(*shlex.split(arguments), env={"PYTHONIOENCODING": "utf-8", "COLUMNS": "80"})
    assert result.returncode == 0
    assert doctest.OutputChecker().check_output(shown, result.stdout.decode(), doctest.ELLIPSIS)


def test_python():
    examples = "\n".join([*re.findall(r"```pycon\n(.*?)```", PAGE, re.S), huffzip.codes.__doc__])
    test = doctest.DocTestParser().get_doctest(examples, {}, "codes.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 1, len(SESSIONS) > 1) == (0, True, True)
