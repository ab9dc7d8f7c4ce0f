import gzip
import math
from pathlib import Path

import pytest

from evornn.atomic import write_atomically
from evornn.errors import UserError
from evornn.records.record import read_records, write_records
from evornn.streams import stream

FORMAT_1 = (
    '{"format":1,"study":"s","experiment":"e","protocol":"paper","dataset":"d","network":"elman","method":"m",'
    '"seed":3,"trial":null,"settings":{"task":{}},"status":"diverged","metrics":{"mse_train":0.1,'
    '"mse_test":"Infinity"},"evaluations":9,"operations":null,"seconds":0.5,"curve":[[9,0.1]],'
    '"predictions":[1.5,"NaN"],"weights":[0.25],"data_checksum":"a","code_hash":"b","environment":{"cpu":"c"}}\n'
)


@pytest.fixture
def stored(tmp_path):
    path = tmp_path / "seeds_3-3.jsonl.gz"
    path.write_bytes(gzip.compress(FORMAT_1.encode()))
    return path


def test_format_1_opens_whole_and_is_written_back_unchanged(stored):
    (record,) = read_records(stored)
    assert record.metrics == {"mse_train": 0.1, "mse_test": math.inf}
    assert math.isnan(record.predictions[1])
    write_records(stored, [record])
    assert gzip.decompress(stored.read_bytes()).decode() == FORMAT_1


def test_a_file_that_the_release_wrote_opens_whole_and_is_written_back_unchanged(tmp_path):
    released = Path(__file__).with_name("format_1") / "seeds_1000-1001.jsonl.gz"
    write_records(copy := tmp_path / released.name, read_records(released))
    assert gzip.decompress(copy.read_bytes()) == gzip.decompress(released.read_bytes())


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda whole: whole[:-9], "cut short"),
        (lambda whole: b"", "is empty"),
        (lambda whole: b"text", "damaged"),
        (lambda whole: gzip.compress(b"{}"), "other than run records"),
        (lambda whole: gzip.compress(FORMAT_1.replace('"format":1', '"format":2').encode()), "later evornn"),
    ],
)
def test_a_bad_file_is_named(stored, damage, message):
    stored.write_bytes(damage(stored.read_bytes()))
    with pytest.raises(UserError, match=f"{stored.name} .*{message}"):
        list(read_records(stored))


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken" / "inside").mkdir(parents=True)
    with pytest.raises(UserError, match="taken could not be written"):
        write_atomically(tmp_path / "taken", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_a_stream_depends_on_each_name_and_on_nothing_else():
    names = [("a", "b", 1), ("a", "b", 2), ("ab", "", 1), ("a", "b", "1"), ("a", "b", 1)]
    *different, again = (stream(*each).random() for each in names)
    assert len(set(different)) == 4
    assert again == different[0]
