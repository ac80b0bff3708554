import numpy as np
import pytest
from scipy.io import savemat

from losmimo_core import channel_matrix
from losmimo_core.basics import limits
from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.files.exports.simulators import mat_bytes, npz_bytes
from losmimo_core.reading.measured.channel import channel_files, read_channel, read_whole
from losmimo_core.reading.measured.pieces import ChannelFile
from losmimo_core.reading.uses import Use, uses_of
from losmimo_core.showing.measured_ports import ports_map
from tests.helpers import link, solved

CARRIER = 28e9
SWEEP = np.array([27.9e9, 28.01e9, 28.1e9])


def random(*shape):
    return np.random.default_rng(1).normal(size=(*shape, 2)) @ [1, 1j]


H = random(2, 3)


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def pairs(values, separator=" "):
    return separator.join(f"{value.real:.17g}{separator}{value.imag:.17g}" for value in np.ravel(values))


def taken(path, shape=(2, 3), **said):
    return read_channel([ChannelFile(path, **said)], shape, CARRIER).taken.matrix


@pytest.mark.parametrize("version", ["1.0", "2.0"])
@pytest.mark.parametrize("form", ["ri", "ma", "db"])
@pytest.mark.parametrize("ports", [2, 3, 4, 18])
def test_touchstone_agrees_with_scikit_rf(tmp_path, version, form, ports):
    import skrf

    s = random(3, ports, ports)
    network = skrf.Network(frequency=skrf.Frequency.from_f(SWEEP / 1e6, unit="MHz"), s=s, name="a")
    path = written(tmp_path, f"a.s{ports}p", network.write_touchstone(return_string=True, form=form, version=version))
    held = read_whole(ChannelFile(path), CARRIER)
    assert held.frequency == pytest.approx(SWEEP[1])
    assert held.matrix == pytest.approx(s[1])
    assert held.matrix == pytest.approx(skrf.Network(str(path)).s[1])


def test_a_channel_of_quadriga_is_read_along_the_axes_that_are_named(tmp_path):
    import quadriga_lib

    tx, rx = (quadriga_lib.arrayant.generate("ula", freq=CARRIER, N=count, spacing=20.0) for count in (3, 2))
    middle, level = np.array([[5.0], [0.0], [0.0]]), np.zeros(3)
    transfer = np.array([[1.0, 0, 0, 0, 0, 0, -1, 0]]).T
    real, imaginary, *_ = quadriga_lib.arrayant.get_channels_spherical(
        tx,
        rx,
        middle,
        middle,
        np.ones(1),
        np.array([10.0]),
        transfer,
        level,
        level,
        np.array([10.0, 0, 0]),
        level,
        CARRIER,
    )
    coeff = real + 1j * imaginary
    savemat(tmp_path / "q.mat", {"coeff": np.concatenate([coeff, 0.1 * coeff], axis=2)})
    with pytest.raises(AmbiguityError, match="2 x 3 x 2"):
        taken(tmp_path / "q.mat")
    assert taken(tmp_path / "q.mat", variable="coeff(rx,tx,1)") == pytest.approx(coeff[:, :, 0])


V2 = "[Version] 2.0\n# RI\n[Number of Ports] 2\n"


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff! é\n #r 50 ri MHz\n# GHz DB\n28000\t1 0 0 2 ! S21\n 3 0 4 0\n",
        "#\n27 9 0 9 0 9 0 9 0\n28 1 0 2 90 3 0 4 0\n29 9 0 9 0 9 0 9 0\n20 1 1 1 1\n28 1 1 1 1\n",
        "# DB\n28,0 0 0 6,0206 90 9,542425 0 12,0412 0\n",
        V2 + "[Two-Port Data Order] 12_21\n[Reference] 50\n50\n[Begin Information]\n[x] 7\n1\n[End Information]\n"
        "[Network Data]\n28 1 0 3 0 0 2 4 0\n[Noise Data]\n28 1 1 1 1\n[End]\n",
    ],
)
def test_a_two_port_keeps_its_order(tmp_path, text):
    path = written(tmp_path, "a.S2P", text)
    assert read_whole(ChannelFile(path), CARRIER).matrix == pytest.approx(np.array([[1, 3], [2j, 4]]), abs=1e-5)
    assert uses_of(path) == (Use.CHANNEL,)


@pytest.mark.parametrize(("shape", "last_row"), [("Lower", [4, 5, 6]), ("Upper", [3, 5, 6])])
def test_half_a_matrix_is_mirrored(tmp_path, shape, last_row):
    text = f"[Version] 2.0\n# RI\n[Number of Ports] 3\n[Matrix Format] {shape}\n[Network Data]\n28 {pairs(range(1, 7))}"
    matrix = read_whole(ChannelFile(written(tmp_path, "a.ts", text)), CARRIER).matrix
    assert list(matrix[2]) == list(matrix[:, 2]) == last_row


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.s2p", "# GHertz\n", "unknown word"),
        ("a.s2p", "# Z\n", "Z-parameters"),
        ("a.s2p", "#\n28 1 0 1 0 1", "cut short"),
        ("a.s2p", "#\n29 1 0 1 0 1 0 1 0", "outside"),
        ("a.s2p", "#\n" + "28 1 0 1 0 1 0 1 0\n" * 6, "do not rise"),
        ("a.s2p", "#\n28 1 0 nan 0 1 0 1 0", "NaN"),
        ("a.s2p", "#\n28 1 0 0 0 1 0 1 0", "all zeros"),
        ("a.s9999p", "#\n", "limit"),
        ("a.txt", "# GHz S RI R 50\n28 1 0", "how many ports"),
        ("a.ts", V2 + "[Mixed-Mode Order] D1,2 C1,2", "mixed-mode"),
        ("a.ts", V2 + "[Number of Frequencies] 2\n[Network Data]\n28 1 0 1 0 1 0 1 0", "holds 1"),
        ("a.ts", V2 + "[Network Data]\n28 1 0 1 0 1 0 1 0", "Data Order"),
        ("a.mat", "MATLAB 7.3 MAT-file", "-v7"),
        ("a.csv", "1+2i,3+4i\n5+6i,", "line 2, column 2"),
        ("a.csv", "rx,tx,re,im\n1,1,1,1\n2,2,1,1", "no row from 2 to 1"),
        ("a.csv", "re,im\n0.1,2\n(0.5),3\n0.2,4", "no number"),
        ("a.csv", "mag,phase\n1.5,20", "magnitudes"),
    ],
)
def test_a_faulty_file_is_refused_by_its_cause(tmp_path, name, text, words):
    with pytest.raises(InputError, match=words):
        taken(written(tmp_path, name, text), (1, 1), tx_ports="1", rx_ports="2")


def test_ports_are_asked_checked_and_shown(tmp_path):
    s = random(6, 6)
    path = written(tmp_path, "a.s6p", f"# RI\n28 {pairs(s)}")
    assert taken(path, tx_ports="1, 3,5", rx_ports="6-6 2") == pytest.approx(s[np.ix_([5, 1], [0, 2, 4])])
    assert taken(path, tx_ports="3-1", rx_ports="4 - 5") == pytest.approx(s[3:5, 2::-1])
    with pytest.raises(AmbiguityError, match="--tx-ports"):
        taken(path)
    for ports, words in [
        ("1-2", "names 2, but the plan has 3"),
        ("2-4", "both"),
        ("0-2", "from 1"),
        ("1,1,2", "twice"),
    ]:
        with pytest.raises(InputError, match=words):
            taken(path, tx_ports=ports, rx_ports="4-5")
    picture = ports_map(read_whole(ChannelFile(path), CARRIER), "1-3", "5-6")
    assert picture.values[0, 4] == pytest.approx(20 * np.log10(abs(s[4, 0])))
    assert (np.nanmax(picture.outlines[0].x), np.nanmin(picture.outlines[0].y)) == (3.5, 4.5)


def test_pieces_are_joined_unless_they_leave_a_gap_or_disagree(tmp_path):
    whole, paths = random(2, 4), []
    for name, block in [("a.s4p", whole[:, :2]), ("b.s4p", whole[:, 2:])]:
        s = np.zeros((4, 4), complex)
        s[2:, :2] = block
        paths.append(written(tmp_path, name, f"# RI\n28 {pairs(s)}"))

    def joined(*tx_ports):
        return read_channel(channel_files(paths[: len(tx_ports)], tx_ports, ["3-4"]), (2, 4), CARRIER)

    read = joined("1-2=1-2", "1-2=3-4")
    assert read.taken.matrix == pytest.approx(whole)
    assert "gain" in read.doubts[0].message
    with pytest.raises(InputError, match=r"a\.s4p and b\.s4p disagree"):
        joined("1-2=1-2", "1-2=2-3")
    with pytest.raises(InputError, match="4 of the 8"):
        joined("1-2=1-2")
    with pytest.raises(AmbiguityError, match="Which of the plan's"):
        joined("1-2", "1-2")


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(",".join(map(str, row)) for row in H),
        "Site 7\n" + "\n".join(";".join(f"{v.real}{v.imag:+}i" for v in row) for row in H).replace(".", ","),
        "\n".join("  ".join(f"{v.real} {'+' if v.imag > 0 else '-'} {abs(v.imag)}i" for v in row) for row in H),
        ",0,1,2\n" + "\n".join(f"{n}," + ",".join(map(str, row)) for n, row in enumerate(H)),
        ",RX1,RX2\n" + "\n".join(f"TX{n + 1}," + ",".join(map(str, row)) for n, row in enumerate(H.T)),
        "re3,im3,re2,im2,re1,im1\n" + "\n".join(pairs(row[::-1], ",") for row in H),
        "re1,im1,re2,im2,re3,im3\n" + "\n".join(pairs(row, ",") for row in H),
        "tx\trx\treal\timag\n" + "\n".join(f"{t}\t{r}\t" + pairs(v, "\t") for (r, t), v in np.ndenumerate(H)),
    ],
)
def test_a_table_reads_however_it_was_saved(tmp_path, text):
    path = written(tmp_path, "a.csv", text)
    read = read_channel([ChannelFile(path)], (2, 3), CARRIER)
    assert read.taken.matrix == pytest.approx(H)
    assert not read.doubts
    assert uses_of(path) == (Use.CHANNEL,)


@pytest.mark.parametrize("name", ["a.npz", "a.mat"])
def test_variables_and_axes_are_asked_about(tmp_path, name, monkeypatch):
    path = tmp_path / name

    def save(**variables):
        np.savez_compressed(path, **variables) if name == "a.npz" else savemat(path, variables, do_compression=True)

    save(H=H, frequency_hz=CARRIER, tx_position=np.ones((3, 3)), note="words")
    assert taken(path) == pytest.approx(H)
    assert uses_of(path) == (Use.CHANNEL,)
    for variables, answer in [
        ({"H": H, "G": 2 * H}, "H"),
        ({"H": H.T}, "H(tx,rx)"),
        ({"S": np.stack([0 * H, H, 0 * H]), "freq_ghz": SWEEP / 1e9}, "S(f,rx,tx)"),
    ]:
        save(**variables)
        with pytest.raises(AmbiguityError):
            taken(path)
        assert taken(path, variable=answer) == pytest.approx(H)
    save(H=np.zeros((100, 100), complex))
    monkeypatch.setattr(limits, "MEASURED_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks"):
        taken(path)


@pytest.mark.parametrize(("name", "export"), [("a.npz", npz_bytes), ("a.mat", mat_bytes)])
def test_our_own_exports_are_read_back(tmp_path, name, export):
    plan = link(tx__elements=2, rx__elements=3)
    result = solved(plan)
    (tmp_path / name).write_bytes(export(result))
    assert taken(tmp_path / name, (3, 2)) == pytest.approx(channel_matrix(plan, result.layout))
    assert uses_of(tmp_path / name) == (Use.CHANNEL,)


def test_pickles_are_not_loaded(tmp_path):
    np.savez(tmp_path / "a.npz", H=H.astype(object))
    with pytest.raises(InputError, match="pickled"):
        taken(tmp_path / "a.npz")
