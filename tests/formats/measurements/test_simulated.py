import pickle

import pytest

import mecviz
from mecviz.core.data.columns import SimulatedColumns
from mecviz.core.data.preparing import logarithms, one_group, retitled, subset, without
from mecviz.document.simulation import simulated_csv, watched_rows
from mecviz.formats.measurements.reading import read_data
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of

ROWS = "a,b,batch\n1,2,1\n3,5,1\n4,9,2\n7,1,2\n"


def test_the_rows_of_a_world_stay_simulated_through_a_file(tmp_path):
    made = watched_rows(document_of(mecviz.example("chain")))
    (path := tmp_path / "rows.csv").write_text(simulated_csv(made))
    assert made.simulated and read_data(path).simulated and not read_data(ROWS).simulated
    with pytest.warns(UserWarning, match="simulated"):
        learned = mecviz.learn(path)
    with pytest.warns(UserWarning, match="simulated"):
        learned.effect("a", "c", data=path)


@pytest.mark.parametrize(
    "mark", ["# Simulated by mecviz.\n", '\ufeff"# Simulated by mecviz. Made up.",,\r\n']
)
def test_the_mark_outlasts_a_spreadsheet_and_every_preparation(mark):
    data = read_data(Upload("rows.csv", (mark + ROWS).encode()))
    prepared = [
        one_group(data, "batch", "1"),
        without(data, ["a"]),
        retitled(data, {"a": "x"}),
        logarithms(data),
        subset(data, [0, 1]),
        read_data(data, ["A", "B"]),
        pickle.loads(pickle.dumps(data)),
    ]
    assert all(each.simulated for each in prepared)


def test_columns_that_a_world_hands_out_are_simulated():
    columns = {"a": [1.0, 2.0, 4.0], "b": [2.0, 3.0, 1.0]}
    assert read_data(SimulatedColumns(columns)).simulated and not read_data(columns).simulated
