"""What follows from the records of the formats."""

from pathlib import Path

import pytest

import mecviz
from mecviz.formats.catalogue import BY_NAME, CATALOGUE, SAVED_WORK
from mecviz.formats.detecting import detect
from mecviz.formats.exporting import EXPORTS
from mecviz.formats.loading import FORMATS

MANUAL = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
RECOGNISED = [format for format in CATALOGUE if format.recognises and format.label]


@pytest.mark.parametrize("format", CATALOGUE, ids=lambda format: format.name)
def test_each_record_is_whole(format):
    writers = [format.write, format.write_class, format.write_drawing, format.is_image, format is SAVED_WORK]
    assert sum(map(bool, writers)) == bool(format.suffixes)
    assert bool(format.description) == bool(format.read or format is SAVED_WORK)
    assert set(format.variant_of) <= set(FORMATS)
    assert BY_NAME[format.name] is format


@pytest.mark.parametrize("format", RECOGNISED, ids=lambda format: format.name)
def test_what_is_written_is_recognised_as_that_format(format):
    assert detect(mecviz.load("a -- b -> c <- d").export(format.name)) is format


def test_the_manual_has_each_format():
    assert [name for name in {*FORMATS, *EXPORTS} if f"`{name}`" not in MANUAL] == []
