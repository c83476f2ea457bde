"""Arrays in, and bad input."""

import pickle

import numpy as np
import pytest
import scipy.sparse
from conftest import BAKERY

import actipm
from actipm import Model

DENSE = np.array([[1.0, 1.0], [1.0, 3.0]])
GOOD = {"c": [3, 2], "A": DENSE, "row_upper": [4, 9], "sense": "maximize"}


def with_index(kind, field, value):
    matrix = kind(DENSE)
    getattr(matrix, field)[1] = value
    return matrix


def falsely_sorted():
    matrix = scipy.sparse.csc_array(([1.0, 1, 3, 1], [1, 0, 1, 0], [0, 2, 4]))
    matrix.has_canonical_format = True
    return matrix


@pytest.mark.parametrize(
    "A",
    [
        DENSE.tolist(),
        np.asfortranarray(DENSE),
        DENSE.repeat(2, axis=1)[:, ::2],
        *(DENSE.astype(kind) for kind in (np.float32, np.uint8, ">f8", object, np.longdouble)),
        *(
            scipy.sparse.coo_array(DENSE).asformat(it)
            for it in "coo csr csc lil dok dia bsr".split()
        ),
        scipy.sparse.csr_matrix(DENSE.astype(np.int8)),
        scipy.sparse.csr_array(([1, 0.5, 0.5, 2, 1, 1, 0], [1, 0, 0, 1, 0, 1, 0], [0, 3, 7])),
        scipy.sparse.coo_array(([1, 1, 1, 4, -1], ([0, 0, 1, 1, 1], [0, 1, 0, 1, 1]))),
        falsely_sorted(),
    ],
)
def test_every_form_of_a_matrix_gives_the_same_model(A):
    before = pickle.dumps(A)
    model = Model(**GOOD | {"A": A})
    assert model.A.toarray().tolist() == DENSE.tolist()
    assert actipm.solve(model).x.tolist() == [4, 0]
    assert pickle.dumps(A) == before


def test_repeated_entries_do_not_overflow_a_small_type():
    A = scipy.sparse.coo_array((np.array([100, 100], np.int8), ([0, 0], [0, 0])))
    assert Model([1], A).A.toarray() == 200


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c", [1, np.nan]),
        ("c", [1, np.inf]),
        ("c", [1, None]),
        ("c", [[1, 2], [3, 4]]),
        ("c", ["1", "2"]),
        ("c", [1j, 2]),
        ("c", [1, [2]]),
        ("c", [1, 10**400]),
        ("c", np.ma.array([1, 2], mask=[0, 1])),
        ("A", [[1, 2, 3]] * 2),
        ("A", [1, 2]),
        ("A", np.ones((2, 2, 2))),
        ("A", [[1, 2], [np.nan, 1]]),
        ("A", scipy.sparse.csr_array([[1, np.inf], [1, 1]])),
        ("A", scipy.sparse.csr_array(DENSE * 1j)),
        ("A", scipy.sparse.coo_array([1.0, 2.0])),
        ("A", with_index(scipy.sparse.csr_array, "indices", 10**8)),
        ("A", with_index(scipy.sparse.csc_array, "indices", -5)),
        ("A", with_index(scipy.sparse.csr_array, "indptr", 10**8)),
        ("A", with_index(scipy.sparse.coo_array, "row", 10**8)),
        ("row_upper", [1, 2, 3]),
        ("row_upper", [1, -np.inf]),
        ("row_lower", [np.nan, 0]),
        ("lower", np.inf),
        ("lower", 1e30),
        ("upper", [1]),
        ("offset", np.nan),
        ("sense", "max"),
        ("column_names", ["x"]),
        ("row_names", "ab"),
    ],
)
def test_bad_input_names_its_argument(name, value):
    with pytest.raises(ValueError, match=f"^{name}\\b"):
        Model(**GOOD | {name: value})


def test_a_model_shares_nothing_and_never_changes():
    costs = np.array([3.0, 2.0])
    model = Model(**GOOD | {"c": costs})
    costs[0] = 0
    with pytest.raises(ValueError, match="read-only"):
        model.c[0] = 0
    with pytest.raises(AttributeError, match="replace"):
        model.c = costs
    assert [actipm.solve(it).objective for it in (model, model.replace(c=costs))] == [12, 6]


def test_rows_and_columns_are_added_with_their_names():
    model = Model(**GOOD).with_rows([[1, 0]], row_upper=3, names=["cap"])
    model = model.with_columns([1], [[0], [1], [0]], upper=2, names=["z"])
    assert (model.row_names, model.column_names) == (("r0", "r1", "cap"), ("c0", "c1", "z"))
    assert actipm.solve(model).x.tolist() == [3, 1, 2]
    with pytest.raises(ValueError, match="^A has 1 rows"):
        model.with_columns([1], [[1]])


@pytest.mark.parametrize("name", ["copy.mps", "copy.lp"])
def test_files_are_read_and_written(name):
    model = actipm.read(BAKERY)
    assert repr(model) == "<Model: maximize, 4 rows, 4 columns, 13 nonzeros>"
    model.write(name)
    assert actipm.solve(actipm.read(name)).objective == pytest.approx(370)


def test_a_file_gives_its_warnings_and_errors(tmp_path):
    path = tmp_path / "integer.lp"
    path.write_text("max\n x\nst\n a: 2 x <= 3\ngeneral\n x\nend\n")
    with pytest.warns(actipm.ActipmWarning, match="relaxed"):
        assert actipm.solve(actipm.read(path)).objective == 1.5
    path.write_text("max\n x\nst\n a: 2 x <= <= 3\nend\n")
    with pytest.raises(ValueError, match="line 4"):
        actipm.read(path)
    with pytest.raises(FileNotFoundError, match="absent.mps"):
        actipm.read("absent.mps")
    with pytest.raises(ValueError, match="^path"):
        Model([1]).write("model.txt")
