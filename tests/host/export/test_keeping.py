"""An export into a folder that holds something already."""

import json

import pytest

from meshforest import Config, OutputWarning, forest_program, generate


@pytest.fixture
def export(cli, tmp_path):
    def run(*options):
        status, _, notices = cli("generate", "--side", 2, *options, "-o", tmp_path)
        assert status == 0
        return notices

    return run


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_our_own_files_are_replaced_without_a_word(export, tmp_path):
    export()
    first = contents(tmp_path)
    assert export("--algorithm", "sort", "--dma") == ""
    for name, content in contents(tmp_path).items():  # as Git may check them out
        (tmp_path / name).write_bytes(content.replace(b"\n", b"\r\n"))
    assert (export(), contents(tmp_path)) == ("", first)


@pytest.mark.parametrize("name", ["meshforest.sdc", "meshforest.v", "bench.py", "manifest.json"])
def test_each_changed_version_of_a_file_is_kept(export, tmp_path, name):
    export()
    ours = contents(tmp_path)
    edits = {f"{name}.old": ours[name] + b" ", f"{name}.old2": ours[name] + b"  "}
    for kept, edited in edits.items():
        (tmp_path / name).write_bytes(edited)
        assert export() == f"{tmp_path / name} may hold your own work, and is kept as {kept}\n"
    assert contents(tmp_path) == ours | edits


@pytest.mark.parametrize("text", ["", "[1]", '{"top": 3}', '{"top": "../x_core", "files": []}'])
def test_a_users_own_files_are_kept_with_a_warning(tmp_path, text):
    for name in ("manifest.json", "mine.py"):
        (tmp_path / name).write_text(text)
    (tmp_path / "bench.py").symlink_to("mine.py")
    with pytest.warns(OutputWarning) as warned:
        generate(forest_program(Config(side=2)), tmp_path)
    kept = [(tmp_path / n).read_text() for n in ("manifest.json.old", "bench.py.old", "mine.py")]
    assert (len(warned), kept) == (2, [text] * 3)


def test_two_cores_take_turns_in_one_folder(export, tmp_path):
    export("--name", "first", "--algorithm", "sort")
    for name, other in (("second", "first"), ("first", "second"), ("second", "first")):
        (notice,) = export("--name", name, "--dma").splitlines()
        assert f"also holds the core {other}, which now has {other}_manifest.json and" in notice
        tops = {p.name: json.loads(p.read_text())["top"] for p in tmp_path.glob("*manifest.json")}
        assert tops == {"manifest.json": f"{name}_core", f"{other}_manifest.json": f"{other}_core"}
    assert not [*tmp_path.glob("*.old*"), *tmp_path.glob("*vectors*")]


def test_an_earlier_versions_files_are_kept_unless_they_are_the_same(export, tmp_path):
    export()
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    del manifest["sha256"]
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    export("--rom", "logic")
    assert sorted(p.stem for p in tmp_path.glob("*.old")) == ["manifest.json", "meshforest.v"]
