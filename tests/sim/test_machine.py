"""Neither the current folder, nor the home folder, nor a damaged cache harms a run."""

import json
import os
import runpy
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path

import pytest

from meshforest import solve
from meshforest.hdl.errors import ToolError
from meshforest.hdl.system import folders, webassembly
from meshforest.hdl.verilog.export import from_rtlil
from meshforest.host.sweep import areas, plots, points
from meshforest.host.workers import map_in_workers
from meshforest.sim.cache import cached
from meshforest.sim.emulator import compiling
from meshforest.sim.engine import engine_named
from support.tools import needs_icarus


def change_a_byte(file):
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)


DAMAGE = {
    "empty": lambda file: file.write_bytes(b""),
    "cut": lambda file: file.write_bytes(file.read_bytes()[:-1]),
    "changed": change_a_byte,
    "gone": Path.unlink,
}


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    """Not even root can make a folder below a file."""
    (tmp_path / "file").touch()
    monkeypatch.setenv("HOME", str(tmp_path / "file/home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for name in ("XDG_CACHE_HOME", "MESHFOREST_CACHE", "YOWASP_CACHE_DIR", "MPLCONFIGDIR"):
        monkeypatch.setenv(name, "")  # so that it is restored
        monkeypatch.delenv(name)


@needs_icarus
def test_no_child_imports_from_the_current_folder(tmp_path, monkeypatch):
    engine_named("icarus")  # what this process imports is not the children's doing
    for name in ("platform", "random", "json", "pickle", "wasmtime", "pygpi", "pyosys"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'marker')!r}, 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep)
    monkeypatch.setattr("sys.path", ["", *sys.path])
    assert "module m" in from_rtlil(["module \\m\nend"])
    assert list(map_in_workers(abs, [-1], 1)) == [1]
    assert solve([(0, 1, 3)], engine="icarus").weight == 3
    assert not (tmp_path / "marker").exists()


def test_workers_pass_on_outcomes_errors_and_their_own_end():
    assert sorted(map_in_workers(int, "123", 2)) == [1, 2, 3]
    with pytest.raises(ValueError, match="invalid literal"):
        list(map_in_workers(int, "x", 2))
    with pytest.raises(ToolError, match="status 3"):
        list(map_in_workers(os._exit, [3], 1))


def test_without_a_home_every_cache_lies_in_a_private_folder(homeless, tmp_path):
    entry = cached("thing", [], lambda folder: None)
    assert cached("thing", [], None) == entry
    plots._give_matplotlib_a_folder()
    numba = compiling._cache_folder(str(tmp_path / "file/numba"))
    yowasp = webassembly.WasmTool("tool", "").variables()["YOWASP_CACHE_DIR"]
    (private,) = tmp_path.glob("meshforest-*")
    assert private.stat().st_mode & 0o777 == 0o700
    for folder in (entry, numba, yowasp, os.environ["MPLCONFIGDIR"]):
        assert Path(folder).is_relative_to(private)


def test_a_user_who_has_no_home_at_all_lends_the_tools_one(homeless, monkeypatch):
    monkeypatch.delenv("HOME")
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    assert webassembly.WasmTool("tool", "").variables()["HOME"] == str(folders.private_folder())


@pytest.mark.parametrize("flaw", ["open", "link", "another's"])
def test_a_folder_that_others_could_fill_is_not_used(flaw, homeless, tmp_path, monkeypatch):
    if flaw == "another's":
        monkeypatch.setattr(os, "geteuid", partial(int, os.geteuid() + 1))
    planted = tmp_path / f"meshforest-cache-{os.geteuid()}"
    if flaw == "link":
        planted.symlink_to(tempfile.mkdtemp())
    else:
        planted.mkdir()
        planted.chmod(0o777 if flaw == "open" else 0o700)
    assert folders.private_folder().resolve() != planted.resolve()


@pytest.mark.parametrize("name", ["program", "checksums.json"])
@pytest.mark.parametrize("damage", [*DAMAGE, "mode", "no folder"])
def test_a_damaged_entry_is_built_again(damage, name, tmp_path, monkeypatch):
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path))
    builds = []

    def build(folder):
        builds.append(folder)
        (folder / "program").write_text("whole")
        (folder / "program").chmod(0o755)

    entry = cached("thing", [], build)
    if damage == "mode":
        (entry / "program").chmod(0o644)
    elif damage == "no folder":
        shutil.rmtree(entry)
        entry.touch()
    else:
        DAMAGE[damage](entry / name)
    assert cached("thing", [], build) == cached("thing", [], build) == entry
    assert (len(builds), (entry / "program").read_text()) == (2, "whole")


def test_an_area_without_checksums_is_used_if_it_is_sound(tmp_path, monkeypatch):
    point = points.Point("auto", {"side": 2}, "ecp5")
    names, one = [*point.design().parts, "total"], areas.Area(1, 1, 1)
    monkeypatch.setenv("MESHFOREST_CACHE", str(tmp_path))
    monkeypatch.setattr(areas, "exported", lambda design: "")
    monkeypatch.setattr(areas, "measure", lambda *_: ({"total": one}, {"links": one}))
    points.measure(point)
    (file,) = tmp_path.glob("*/area.json")
    area = areas.Area(7, 7, 7)._asdict()
    sound = json.dumps({"version": 1, "parts": dict.fromkeys(names, area)})
    for text in (sound, "", "[]", sound[:-1], sound.replace("total", "t"), sound.replace("ut", "")):
        file.with_name("checksums.json").unlink(missing_ok=True)
        file.write_text(text)
        assert points.measure(point)["total_luts"] == (7 if text == sound else 1)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_numba_compiles_again_what_is_damaged(suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(compiling.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "small.py").write_text("def double(x): return 2 * x")
    double = runpy.run_path(str(tmp_path / "small.py"), run_name=__name__)["double"]

    def is_loaded():
        function = compiling.compiled(double)
        assert function(2) == 4
        return bool(function.stats.cache_hits)

    assert [is_loaded(), is_loaded()] == [False, True]
    for damage in DAMAGE.values():
        damage(*tmp_path.rglob(f"*.{suffix}"))
        assert [is_loaded(), is_loaded()] == [False, True]


@pytest.mark.parametrize("is_recorded", [True, False])
def test_webassembly_is_compiled_again_if_it_is_damaged(is_recorded, tmp_path):
    compiled = tmp_path / "tool/code"
    code = f"""import pathlib; file = pathlib.Path({str(compiled)!r})
if not file.exists(): file.parent.mkdir(exist_ok=True); file.write_text("whole")
assert {is_recorded} or file.read_text() == "whole"
"""
    prepare = partial(webassembly._prepare_once.__wrapped__, webassembly.WasmTool("tool", code))
    prepare(tmp_path)
    stamp = compiled.stat().st_mtime_ns
    prepare(tmp_path)
    assert compiled.stat().st_mtime_ns == stamp
    change_a_byte(compiled)
    if not is_recorded:
        (tmp_path / "tool.meshforest.json").unlink()
    prepare(tmp_path)
    assert compiled.read_text() == "whole"
