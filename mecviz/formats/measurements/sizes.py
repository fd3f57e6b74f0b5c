"""How much data is read. Uploads, workbooks and pasted text have the limit of any other file, `MAX_BYTES`."""

from mecviz.errors import MecvizError

MAX_FILE_BYTES = 500_000_000  # a million rows of 20 numbers, with all their digits, take 390 MB
MAX_VALUES = 100_000_000  # 800 MB as floats
MAX_SHEET_CELLS = 10_000_000  # a sheet is held whole, as text


def check_values(rows: int, columns: int) -> None:
    """Raise MecvizError if a table of this shape is past the limit."""
    if rows * columns > MAX_VALUES:
        raise MecvizError(
            f"The data has more than {MAX_VALUES:,} values, which is the limit. "
            "Keep only the columns that you need, or a sample of the rows."
        )


def check_unpacked(name: str, size: int, limit: int) -> None:
    """Raise MecvizError if a file unpacks to more bytes than the limit."""
    if size > limit:
        raise MecvizError(f"{name} unpacks to more than {limit // 10**6} MB, which is the limit.")
