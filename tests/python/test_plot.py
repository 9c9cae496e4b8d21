"""The plot command, and what its pictures show."""

import importlib

import CoolProp.CoolProp as CP
import numpy as np
import pytest

from fluidtab.__main__ import main

pytest.importorskip("matplotlib")
plot = importlib.import_module("fluidtab.plot")
SIGNATURES = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


@pytest.mark.parametrize(
    ("kind", "options", "suffix"),
    [
        ("", "", "png"),
        ("ts", "-p 10bar:200bar -T 250K:400K", "svg"),
        ("h-s", "", "pdf"),
        ("pT", "", "png"),
        ("map", "phase --on Ts", "png"),
        ("knots", "--pair rho,u", "png"),
        ("error", "c --states 400", "png"),
        ("histogram", "rho mu --states 400 --pair T,p", "png"),
    ],
)
def test_each_kind_writes_a_picture(co2_file, tmp_path, kind, options, suffix):
    picture = tmp_path / f"picture.{suffix}"
    words = [*kind.split(), str(co2_file), *options.split(), "-o", str(picture), "--dpi", "40"]
    assert main(["plot", *words]) == 0
    assert picture.read_bytes().startswith(SIGNATURES[suffix])
    assert list(tmp_path.iterdir()) == [picture]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("ph TABLE -o old.jpg", 2, ".png, .svg or .pdf"),
        ("ph TABLE -T 2000K:3000K", 2, "nothing to show"),
        ("ph TABLE -p 1psu:2psu", 2, "psu"),
        ("ph TABLE --dpi 1e6", 2, "20 to 1200"),
        ("ph absent.ftab", 3, "absent.ftab"),
        ("map TABLE density", 2, "unknown property"),
        ("knots TABLE --pair p,T", 2, "no spline surface"),
        ("error TABLE h", 2, "cannot compare 'h'"),
        ("histogram TABLE --states 0", 2, "choose from 1"),
        ("envelope TABLE", 2, "no mixture"),
        ("pie TABLE", 2, "invalid choice"),
    ],
)
def test_bad_requests_keep_the_old_picture(co2_file, tmp_path, capfd, words, status, message):
    picture = tmp_path / "old.png"
    picture.write_text("old")
    kind, *rest = (str(co2_file) if word == "TABLE" else word for word in words.split())
    assert main(["plot", kind, "-o", str(picture), *rest]) == status
    assert message in capfd.readouterr().err
    assert picture.read_text() == "old"


def test_isolines_lie_where_their_labels_say(co2):
    (ax,) = plot.diagram(co2, "ph").axes
    keys = {"temperature": ("T", 1), "entropy": ("S", 1e3), "vapour": ("Q", 1)}
    legend = ax.get_legend()
    families = {
        line.get_color(): keys[text.get_text().split()[0]]
        for line, text in zip(legend.get_lines(), legend.get_texts(), strict=True)
    }
    assert len(ax.texts) > 20
    for text in ax.texts:
        h, p = text.get_position()
        key, unit = families[text.get_color()]
        expected = CP.PropsSI(key, "P", 1e5 * p, "H", 1e3 * h, "CO2")
        assert float(text.get_text()) * unit == pytest.approx(expected, rel=1e-4)


def mesh_of(figure):
    mesh = figure.axes[0].collections[0]
    corners = mesh.get_coordinates()
    return (corners[1:, 1:] + corners[:-1, :-1]) / 2, mesh.get_array()


def test_a_map_shows_the_property(co2):
    centres, values = mesh_of(plot.property_map(co2, "c", "pT"))
    T, p = centres[200, 400]
    assert values[200, 400] == pytest.approx(CP.PropsSI("A", "P", 1e5 * p, "T", T, "CO2"), 1e-3)


def test_an_error_map_shows_the_difference_from_the_source(co2):
    window = {"p": (1e7, 1.1e7), "T": (400, 420), "states": 9}
    assert mesh_of(plot.error_map(co2, "rho", **window))[1].max() < 1e-6

    # An ideal gas is off by the compressibility factor.
    gas = {"source": "ideal", "parameters": {"M": 0.0440098, "gamma": 1.3}}
    _, errors = mesh_of(plot.error_map(co2, "rho", pair="p,T", **gas, **window))
    Z = CP.PropsSI("Z", "P", np.sqrt(1e7 * 1.1e7), "T", 410, "CO2")
    assert errors[1, 1] == pytest.approx(1 / Z - 1, rel=1e-3)


def test_a_gas_with_no_dome_and_an_odd_name(shared_table, tmp_path):
    request = {"p": (1e5, 2e5), "T": (400, 420), "tol": 1e-3, "pairs": "p,h"}
    gas = shared_table(
        r"$\oops <b>$", source="ideal", parameters={"M": 0.029, "gamma": 1.4}, **request
    )
    plot.save(plot.diagram(gas, "Ts"), tmp_path / "gas.svg")
    assert r"$\oops &lt;b&gt;$" in (tmp_path / "gas.svg").read_text()
