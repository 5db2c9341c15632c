import ast
import re
from pathlib import Path

import pytest

from hydrostand.core.result import KINDS as CORE_KINDS
from hydrostand.core.result import kind_module
from hydrostand_host import report
from hydrostand_host.report.budget import INPUTS
from hydrostand_host.report.kinds import KINDS

MANUAL = Path(__file__).parents[3] / "docs" / "report.md"


def all_texts():
    for path in Path(report.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            is_words = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Words"
            if is_words and all(isinstance(argument, ast.Constant) for argument in node.args):
                yield tuple(argument.value for argument in node.args)


def test_every_text_is_in_both_languages_with_the_same_fields():
    texts = list(all_texts())
    assert len(texts) > 100
    for english, russian in texts:
        assert re.search("[A-Za-z]", english), russian
        assert not re.search("[а-яё]", english), english
        assert re.search("[а-яё]", russian), english
        assert sorted(re.findall("{.*?}", english)) == sorted(re.findall("{.*?}", russian))


@pytest.mark.parametrize("name", CORE_KINDS)
def test_every_quantity_of_the_core_is_shown_and_documented(name):
    keys = kind_module(name).KEYS
    assert KINDS[name].headline.key == keys[0]
    assert set(keys) <= {column.key for column in KINDS[name].columns}
    assert set(keys) | set(INPUTS) <= set(re.findall(r"`(\w+)`", MANUAL.read_text("utf-8")))
