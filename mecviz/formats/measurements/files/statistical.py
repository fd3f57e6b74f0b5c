"""Stata and Parquet files, through pandas and pyarrow, which a plain install does not have."""

import io
import sys
import warnings
from importlib import import_module
from typing import Any

from mecviz.errors import MecvizError, MissingLibrary
from mecviz.formats.measurements.files.opening import DataFile, reading
from mecviz.formats.measurements.objects import read_object
from mecviz.formats.measurements.sizes import MAX_VALUES, check_unpacked, check_values
from mecviz.formats.measurements.table import RawTable
from mecviz.text import listed

_BATCH = 100_000  # rows


def read_stata(file: DataFile) -> RawTable:
    """Read a .dta file. A column whose values all have labels is a category, in the order of its codes."""
    pandas = _library("pandas", file, "a Stata file")
    with reading(file.name), warnings.catch_warnings(action="ignore"):
        content = _content(file)

        def first(rows: int, **options: Any) -> Any:
            with pandas.read_stata(io.BytesIO(content), iterator=True, **options) as reader:
                try:
                    return reader.read(rows)
                except StopIteration:
                    raise MecvizError(f"{file.name} has no rows.") from None

        width = len(first(1, convert_categoricals=False).columns)
        codes = first(MAX_VALUES // width + 1, convert_categoricals=False)
        check_values(*codes.shape)
        try:
            labelled = pandas.read_stata(io.BytesIO(content))
        except ValueError:  # pandas takes no label twice
            note = f"Codes in {file.name} share a label, so all its columns were read without their labels."
            return read_object(codes, ())._replace(name=file.name, notes=[note])
    partly_labelled = []
    for title in labelled.select_dtypes("category"):
        levels = labelled[title].cat.categories
        labels = [level for level in levels if isinstance(level, str)]
        if len(labels) == len(levels):
            codes[title] = labelled[title]
        elif labels:  # as an age with 99 for “refused”, or a scale with labels at its ends
            code = codes[title][labelled[title] == labels[-1]].iloc[0]
            partly_labelled.append(f"{title} ({code:g} is “{labels[-1]}”)")
    note = f"Codes with a label were read as numbers in {listed(partly_labelled)}."
    return read_object(codes, ())._replace(name=file.name, notes=[note] if partly_labelled else [])


def read_parquet(file: DataFile) -> RawTable:
    """Read the columns of a Parquet file that hold single values."""
    parquet = _library("pyarrow.parquet", file, "a Parquet file")
    with reading(file.name):
        content = io.BytesIO(_content(file))
        source = parquet.ParquetFile(content)
        about, fields = source.metadata, source.schema_arrow
        check_values(about.num_rows, len(fields))
        size = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
        check_unpacked(file.name, size, file.limit)
        nested = [field.name for field in fields if field.type.num_fields]
        # pandas gives this title to an index that has no name.
        titles = [
            name for name in fields.names if name not in nested and not name.startswith("__index_level_")
        ]
        texts = [
            each.path for each in source.schema if each.physical_type == "BYTE_ARRAY" and each.path in titles
        ]
        _check_texts(file, parquet.ParquetFile(content, read_dictionary=texts), texts)
        frame = source.read(titles)
    notes = [f"Left out {listed(nested)}, whose cells hold several values."] if nested else []
    return read_object(frame, ())._replace(name=file.name, notes=notes)


def _check_texts(file: DataFile, source: Any, titles: list[str]) -> None:
    """Measure the text before it is unpacked, since Parquet stores a cell that recurs only once."""
    import pyarrow.compute as compute

    size = 0
    for batch in source.iter_batches(_BATCH, columns=titles) if titles else ():
        for column in batch.columns:
            if hasattr(column, "dictionary"):
                size += (
                    compute.sum(compute.binary_length(column.dictionary).take(column.indices)).as_py() or 0
                )
        check_unpacked(file.name, size, file.limit)


def _content(file: DataFile) -> bytes:
    with file.open() as stream:
        return stream.read()


def _library(module: str, file: DataFile, kind: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        if sys.platform == "emscripten" or isinstance(
            error, MissingLibrary
        ):  # nothing can be installed there
            advice = "which cannot be read in the browser. Save it as CSV or as a workbook (.xlsx)."
        else:
            advice = f"which needs {package}. Run “pip install {package}”, or save it as CSV."
        raise MecvizError(f"{file.name} is {kind}, {advice}") from None
