"""How a mixture is spelled, and what a wrong spelling is told."""

import pytest

import fluidtab
from fluidtab.mixture._open import open_model


def describe(fluid, source="coolprop", **parameters):
    return open_model(str(fluid), source, parameters).description


def test_per_cent_aliases_and_zeros_give_one_spelling():
    assert describe("ch4[25] & CO2[75] & Water[0]").fluid == "Methane[0.25]&CarbonDioxide[0.75]"


def test_mass_fractions_give_the_published_blend():
    by_mass = describe("R32[23]&R125[25]&R134a[52]", basis="mass")
    blend = describe("r407c.MIX")
    assert blend.fluid == "R407C.mix"
    assert [one.mole_fraction for one in by_mass.components] == pytest.approx(
        [one.mole_fraction for one in blend.components], rel=1e-4
    )
    assert describe(by_mass.fluid).fluid == by_mass.fluid
    assert by_mass.parameters == {}


@pytest.mark.parametrize(
    ("text", "methane"),
    [
        ("Methane,0.9\nEthane,0.1\n", 0.9),
        ("\ufeff# analysis\r\nname;mol %\r\nMethane;90,0\r\n\r\nEthane;10,0\r\n", 0.9),
        ("component,mass fraction\nMethane,16.0428\nEthane,83.9572\n", 1 / (1 + 83.9572 / 30.069)),
    ],
)
def test_a_csv_file_gives_the_composition(tmp_path, text, methane):
    (path := tmp_path / "gas.csv").write_bytes(text.encode())
    assert describe(path).components[0].mole_fraction == pytest.approx(methane, rel=1e-5)


@pytest.mark.parametrize(
    ("fluid", "parameters", "message"),
    [
        ("Methane[0.5]&Ethane[0.4]", {}, "sum to 0.9.*Methane 0.5"),
        ("Methane[1.5]&Ethane[-0.5]", {}, "'Ethane' is '-0.5'"),
        ("Methane[nan]&Ethane[1]", {}, "'Methane' is 'nan'"),
        ("Methane&Ethane", {}, "'Methane' is not a name with a fraction"),
        ("Methane[1]", {}, "for the pure fluid, give Methane"),
        ("CO2[0.5]&R744[0.5]", {}, "CarbonDioxide is listed twice, as 'CO2' and as 'R744'"),
        ("Methan[0.5]&Kryptonite[0.5]", {}, "'Methan' .did you mean Methane.*'Kryptonite'.*thermo"),
        ("Methanol[0.5]&Methane[0.5]", {}, "no interaction data for Methanol with Methane.*PR::"),
        ("Air[0.5]&Water[0.5]", {}, "Air is a mixture itself"),
        ("R407X.mix", {}, "no blend 'R407X.mix' .did you mean R407"),
        ("IF97::Water[0.5]&CO2[0.5]", {}, "choose from HEOS, PR, SRK"),
        ("R407C.mix", {"basis": "mass"}, "its own composition"),
        ("R407C.mix", {"Tc": 300}, "no parameter 'Tc'"),
        ("PR::CO2[0.5]&N2[0.5]", {"kij": "CO2&Argon:0.1"}, "not two of the mixture's components"),
        ("&".join(["Methane[1]"] * 100), {}, "2 to 50 components, not 100"),
    ],
)
def test_a_wrong_mixture_is_told_what_to_try(fluid, parameters, message):
    with pytest.raises(fluidtab.RequestError, match=message):
        fluidtab.build(fluid, parameters=parameters)


def test_a_bad_file_is_named(tmp_path):
    with pytest.raises(fluidtab.FileError, match=r"gas\.csv"):
        fluidtab.build(str(tmp_path / "gas.csv"))
    (tmp_path / "gas.csv").write_text("Methane,0.5\n2,2-dimethylbutane,0.5\n")
    with pytest.raises(fluidtab.RequestError, match="in quotes"):
        fluidtab.build(str(tmp_path / "gas.csv"))


def test_kij_reaches_the_equation():
    def bubble_point(**parameters):
        model = open_model("PR::CO2[0.5]&Ethane[0.5]", "coolprop", parameters)
        return model.at_fraction(1e6, 0, None).T

    # With its usual kij the pair has an azeotrope, which boils below both components.
    assert bubble_point(kij="Ethane&CO2:0.13") < 230 < 233 < bubble_point()
