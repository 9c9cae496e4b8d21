"""How a mixture is spelled, and what a wrong spelling is told."""

import pytest
from CoolProp.CoolProp import PropsSI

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


def from_file(tmp_path, text, **parameters):
    (path := tmp_path / "gas.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return describe(path, **parameters)


ROWS = "Methane,50\nPropane,50\n"
HEADINGS = ["w/w %", "kg/kg", "% m/m", "Wt%", "MassFraction", "w", "Weight percent", "Gew.-%"]


@pytest.mark.parametrize(
    "text",
    [
        *(f"Component,{heading}\n{ROWS}" for heading in HEADINGS),
        f"Component (mass %),Value\n{ROWS}",
        f"# by weight\n{ROWS}",
        f"{ROWS}#mass fractions\n",
        f"Analysis in wt%\nSample,17\n\nComponent,Value\n{ROWS}",
        f"Component,Value\n,wt%\n{ROWS}",
        f"Component,Mass %\n{ROWS}Total,100\nMolar mass,23.5\n",
        f"Basis,mass\n{ROWS}",
        f"Component,Wt %\n,%\n{ROWS},100\n",
        "Component,Value,Type\nMethane,50,wt%\nPropane,50,wt%\n",
        "Methane,50,wt%\nPropane,50,wt%\n",
        "Component,Wt %\nMethane,50\nSubtotal,50\nPropane,50\nTotal of all,100\n",
        "Methane,50 wt%\nPropane,50 wt%\n",
        "Component,Value,Unit\nMethane,50,% w/w\nPropane,50,% w/w\n",
        "No,Name,Mol wt,Mass %\n1,C1,16.04,50\n2,C3,44.1,50\n",
        "Component;mass %\r\nMethane;50,000\r\nPropane;50,000\r\n".encode("utf-16"),
        "component  mass fraction\nMethane  0.5\nPropane  0.5\n",
    ],
)
def test_mass_fractions_are_never_taken_for_mole_fractions(tmp_path, text):
    moles = [1 / PropsSI("M", fluid) for fluid in ("Methane", "Propane")]
    methane, _ = from_file(tmp_path, text).components
    assert methane.mole_fraction == pytest.approx(moles[0] / sum(moles), rel=1e-9)


def test_of_two_bases_the_mole_column_is_read(tmp_path):
    text = "Component,Wt %,Mol %\nMethane,82.8,90\nEthane,17.2,10\n"
    assert from_file(tmp_path, text).fluid == "Methane[0.9]&Ethane[0.1]"


def test_a_chromatograph_report_is_read(tmp_path):
    text = "Component,Mol %\nN2,1.5\nC1,92\nC2,5\ni-Butane,0.4\nnC4,1\nC6+,0.07\nTotal,99.97\n"
    with pytest.raises(fluidtab.RequestError, match=r"'C6\+' is a lump.*C6\+=n-Heptane"):
        from_file(tmp_path, text)
    gas = from_file(tmp_path, text, **{"C6+": "C6"})
    names = ["Nitrogen", "Methane", "Ethane", "IsoButane", "n-Butane", "n-Hexane"]
    assert [one.name for one in gas.components] == names
    assert gas.components[1].mole_fraction == pytest.approx(92 / 99.97)
    assert "the fractions sum to 99.97, and were normalised" in gas.notes


def test_a_trace_is_left_out_with_a_note(tmp_path):
    gas = from_file(tmp_path, "Nitrogen,<0.01\nMethane,90\nCO2,n.d.\nEthane,10\n")
    assert gas.fluid == "Methane[0.9]&Ethane[0.1]"
    assert gas.notes[0] == "Nitrogen is '<0.01' and was left out"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Component,Anteil\n{ROWS}", "'Anteil' does not say.*basis=mass"),
        (f"Stoff,Anteil\n{ROWS}", "'Stoff,Anteil' has no fraction.*does not say"),
        ("N2,0.5\nH2S,50 mg/kg\nMethane,90\nEthane,9.5\n", "'H2S' is '50 mg/kg'"),
        (
            "name,mol %\nMethane,\nEthane,10\nN2,1\n",
            "sum to 11.*line 2, 'Methane', has no fraction",
        ),
        (f"Species,Y\n{ROWS}", "does not say"),
        (f"Component,Anteil\n,%\n{ROWS}", "'Anteil' does not say"),
        (f"Component,vol %\n{ROWS}", "by volume"),
        (f"# mass or mole\n{ROWS}", "more than one basis"),
        ("Methane,50 mol%\nPropane,50 wt%\n", "more than one basis"),
        ("Methane,0.9\nPropane,0.1%\n", "some fractions are in per cent"),
        (f"{ROWS}H2S,0.5 ppm\n", "line 3, the fraction of 'H2S' is '0.5 ppm'"),
        ("name,mol %,mol %\nMethane,50,60\nPropane,50,40\n", "keep one"),
    ],
)
def test_a_file_in_doubt_is_refused(tmp_path, text, message):
    with pytest.raises(fluidtab.RequestError, match=message):
        from_file(tmp_path, text)


def test_thermo_reads_carbon_numbers_as_alkanes():
    pytest.importorskip("thermo")
    gas = describe("C1[0.9]&nC4[0.09]&C14[0.01]", "thermo")
    masses = [one.molar_mass for one in gas.components]
    assert masses == pytest.approx([(14.027 * n + 2.016) / 1e3 for n in (1, 4, 14)], rel=1e-3)
    assert describe("R454B", "thermo").fluid == "PR::R454B.mix"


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
