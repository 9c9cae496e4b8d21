"""The calling conventions of state(), eval() and flow()."""

import math
import pickle
import threading
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as array_st

import fluidtab
from fluidtab import Phase, Status


def one_by_one(table, name, p, h):
    return np.vectorize(lambda p, h: table.eval(name, p=p, h=h), otypes=[float])(p, h)


def test_state_has_every_property_as_an_attribute_and_by_name(co2):
    state = co2.state(p=8e6, h=4e5)
    values = state.to_dict()
    assert tuple(values) == co2.info.properties
    assert set(values) <= set(fluidtab.PROPERTIES)
    for name, value in values.items():
        expected = pytest.approx(co2.eval(name, h=4e5, p=8e6), rel=1e-12, nan_ok=True)
        assert value == expected
        assert getattr(state, name) == expected
        assert state[name] == expected
    assert state.phase is Phase.supercritical
    assert state.status is Status.ok
    assert state["drho/dp|h"] == co2.eval("drho/dp|h", p=8e6, h=4e5)
    assert "supercritical" in repr(state)


@pytest.mark.parametrize("p", [8_000_000, 8e6, np.float32(8e6), np.int64(8e6), np.array(8e6)])
def test_numbers_give_floats(co2, p):
    T, rho = co2.eval(("T", "rho"), p=p, h=4e5)
    assert type(T) is type(rho) is float
    assert co2.state(p=p, h=4e5).T == pytest.approx(T, rel=1e-13)


@given(array_st.mutually_broadcastable_shapes(num_shapes=2, min_side=0, max_side=4), st.booleans())
def test_inputs_broadcast_as_in_numpy(co2, shapes, transposed):
    def spread(low, high, shape):
        values = np.linspace(low, high, math.prod(shape))
        return values.reshape(shape[::-1]).T if transposed else values.reshape(shape)

    p = spread(1e6, 2e7, shapes.input_shapes[0])
    h = spread(2e5, 9e5, shapes.input_shapes[1])
    T = co2.eval("T", p=p, h=h)
    assert np.shape(T) == shapes.result_shape
    np.testing.assert_allclose(T, one_by_one(co2, "T", p, h), rtol=1e-12)


def test_grids_longer_than_a_block(co2):
    p, h = np.linspace(1e6, 2e7, 70)[:, None], np.linspace(2e5, 9e5, 37)
    T, rho = co2.eval(["T", "rho"], p=p, h=h)
    np.testing.assert_allclose(T, one_by_one(co2, "T", p, h), rtol=1e-12)
    np.testing.assert_allclose(rho, one_by_one(co2, "rho", p, h), rtol=1e-11)


def unaligned(values):
    records = np.zeros(len(values), dtype=[("flag", "u1"), ("value", "f8")])
    records["value"] = values
    return records["value"]


@pytest.mark.parametrize(
    "store",
    [
        list,
        unaligned,
        lambda p: p[::-1].copy()[::-1],
        lambda p: np.repeat(p, 3)[::3],
        lambda p: p.astype(">f8"),
        lambda p: p.astype(np.float32),
        lambda p: p.astype(np.int64),
        lambda p: np.frombuffer(p.tobytes()),
    ],
)
def test_storage_does_not_matter(co2, store):
    p = np.arange(1, 10) * 2.0**20
    np.testing.assert_array_equal(co2.eval("T", p=store(p), h=6e5), co2.eval("T", p=p, h=6e5))


def test_strided_and_broadcast_inputs_are_not_copied(co2):
    columns = np.full((200_000, 2), [8e6, 4e5])
    co2.eval("T", p=[8e6], h=4e5)
    for p, h in [(columns[:, 0], columns[:, 1]), (columns[:500, :1], columns[:400, 1])]:
        tracemalloc.start()
        T = co2.eval("T", p=p, h=h)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert T.nbytes <= peak < 1.2 * T.nbytes


def test_threads_share_a_table(co2):
    h = np.linspace(2e5, 9e5, 20_000)
    results = {}

    def work(p):
        results[p] = co2.eval("rho", p=p, h=h)

    threads = [threading.Thread(target=work, args=(p,)) for p in (2e6, 5e6, 8e6, 2e7)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(results) == 4
    for p, rho in results.items():
        np.testing.assert_array_equal(rho, co2.eval("rho", p=p, h=h))


def test_a_refused_state_is_named(co2):
    p = np.array([[8e6, 8e6, 8e6], [8e6, 9e7, math.nan]])
    with pytest.raises(fluidtab.OutsideRangeError, match=r"p = 90000000 Pa.*index 1, 1") as caught:
        co2.eval("T", p=p, h=4e5)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert isinstance(error, ValueError)
        assert (error.status, error.index, error.count) == (Status.outside_range, (1, 1), 2)


@pytest.mark.parametrize(
    ("outside", "flag"),
    [("nan", "outside_range"), ("clamp", "clamped"), ("extrapolate", "extrapolated")],
)
def test_outside_says_what_happened_to_each_state(co2, outside, flag):
    p = np.ma.array([8e6, 5.1e7, math.inf, 8e6], mask=[0, 0, 0, 1])
    answer, status, phase = co2.eval(["p", "status", "phase"], p=p, h=4e5, outside=outside)
    assert list(status) == [Status.ok, Status[flag], Status.invalid_input, Status.invalid_input]
    assert list(phase[[0, 2]]) == [Phase.supercritical, Phase.unknown]
    edge = {"nan": math.nan, "clamp": 5e7, "extrapolate": 5.1e7}[outside]
    np.testing.assert_allclose(answer, [8e6, edge, math.nan, math.nan], rtol=1e-3)
    assert co2.state(p=5.1e7, h=4e5, outside=outside).status is Status[flag]


@pytest.mark.parametrize(
    ("names", "keywords", "error", "message"),
    [
        ("T", {"p": 8e6}, TypeError, "two inputs"),
        ("T", {"p": 8e6, "h": 4e5, "s": 1e3}, TypeError, "two inputs"),
        ("T", {"P": 8e6, "h": 4e5}, fluidtab.RequestError, "unknown property 'P'"),
        ("denseness", {"p": 8e6, "h": 4e5}, fluidtab.RequestError, "rho"),
        ("drho/dp", {"p": 8e6, "h": 4e5}, fluidtab.RequestError, "held constant"),
        ([1], {"p": 8e6, "h": 4e5}, TypeError, "by name"),
        ("T", {"p": "80bar", "h": 4e5}, TypeError, "p must be a real number"),
        ("T", {"p": None, "h": 4e5}, TypeError, "p must be a real number"),
        ("T", {"p": 8e6, "h": [4e5j]}, TypeError, "h must be a real number"),
        ("T", {"p": [8e6] * 2, "h": [4e5] * 3}, fluidtab.RequestError, r"\(2,\).*\(3,\)"),
        ("T", {"p": math.nan, "h": 4e5}, fluidtab.InvalidInputError, "NaN"),
        ("T", {"cp": 1, "c": 1, "outside": "nan"}, fluidtab.UnsupportedPairError, r"\(p,h\)"),
        ("T", {"p": 8e6, "h": 4e5, "outside": "clip"}, fluidtab.RequestError, "'clamp'"),
        ("T", {"p": 8e6, "T": 300, "phase": "solid"}, fluidtab.RequestError, "'liquid'"),
    ],
)
def test_bad_calls_name_the_cause(co2, names, keywords, error, message):
    with pytest.raises(error, match=message):
        co2.eval(names, **keywords)


def test_state_sends_arrays_to_eval(co2):
    with pytest.raises(TypeError, match="eval"):
        co2.state(p=[8e6, 9e6], h=4e5)


def test_a_hint_picks_the_side_of_the_saturation_line(co2):
    liquid, vapour = co2.eval("rho", T=280, Q=[0, 1])
    p = co2.state(T=280, Q=0).p
    assert co2.state(p=p, T=280, phase="liquid").rho == pytest.approx(liquid, rel=1e-5)
    assert co2.eval("rho", p=[p], T=280, phase=Phase.vapour) == pytest.approx([vapour], rel=1e-5)


@pytest.mark.parametrize("rho", [200.0, np.array([20.0, 200.0])])
def test_flow_gives_the_named_derivatives(co2, rho):
    names = ["p", "T", "c", "dp/drho|u", "dp/du|rho", "dT/drho|u", "dT/du|rho"]
    flow = co2.flow(rho=rho, u=5e5)
    for name in names:
        member = name.split("|")[0].replace("/", "_")
        np.testing.assert_allclose(getattr(flow, member), co2.eval(name, rho=rho, u=5e5), 1e-12)
    assert np.all(flow.status == Status.ok)
