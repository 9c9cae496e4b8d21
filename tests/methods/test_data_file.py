"""`fluidtab build --data`."""

import pytest

R = 8.314462618 / 0.032


def measured_lines():
    rows = [(p, T) for p in range(1, 9) for T in range(0, 100, 20)]
    return ["Pressure [bar];T [°C];density;note"] + [
        f"{p};{T};{2 * p + T / 8};fine".replace(".", ",") for p, T in rows
    ]


def test_build_reads_a_spreadsheet(run, tmp_path):
    (tmp_path / "points.csv").write_text("\r\n".join(measured_lines()), encoding="cp1252")
    report = run("build", "--data", "points.csv", "--param", "M=32g/mol", "--json")
    assert (report["file"], report["method"], report["met"]) == ("points.ftab", "mesh", True)
    assert "cross-validation" in " ".join(report["notes"])
    state = run("eval", "points.ftab", "p=2.5bar", "T=30degC", "--json")
    assert state["rho"] == pytest.approx(8.75, rel=1e-12)
    assert state["Z"] == pytest.approx(2.5e5 / (8.75 * R * 303.15))
    assert "outside" in run("eval", "points.ftab", "p=9bar", "T=30degC", status=1)
    assert "linear" in run("info", "points.ftab")


def with_phase(word):
    header, *rows = measured_lines()
    return [f"{header};phase"] + [f"{row};{word}" for row in rows]


@pytest.mark.parametrize(("word", "phase"), [("Gas", "vapour"), ("", None)])
def test_build_reads_phases_unless_their_column_is_empty(run, tmp_path, word, phase):
    (tmp_path / "points.csv").write_text("\n".join(with_phase(word)), encoding="utf-8")
    run("build", "--data", "points.csv")
    assert run("eval", "points.ftab", "p=2.5bar", "T=30degC", "--json").get("phase") == phase


@pytest.mark.parametrize(
    ("lines", "words", "status", "message"),
    [
        ([*measured_lines(), "1;20;3;again"], [], 2, "line 3 and line 42 are duplicates"),
        ([*measured_lines(), "9;20;much;"], [], 3, "line 42"),
        (with_phase("steam"), [], 3, "line 2, phase = 'steam'"),
        (measured_lines()[:4], [], 2, "too few"),
        (measured_lines()[::5], [], 2, "collinear"),
        (measured_lines(), ["--method", "spline"], 2, "need the method mesh"),
        (measured_lines(), ["-p", "1:2"], 2, "does not go with --data"),
        (measured_lines(), ["-o", "points.csv"], 2, "points.csv"),
    ],
)
def test_build_names_what_is_wrong_with_data(run, tmp_path, lines, words, status, message):
    (tmp_path / "points.csv").write_text("\n".join(lines), encoding="utf-8")
    assert message in run("build", "--data", "points.csv", *words, status=status)
    assert [path.name for path in tmp_path.iterdir()] == ["points.csv"]
