"""The code that public_items.py writes stops compiling just when a user's code could."""

import os
import subprocess
from pathlib import Path

import pytest
from public_items import public_items

RELEASED = """
#[derive(Clone, Debug)] pub struct Top { pub name: String, pub md: f64 }
#[non_exhaustive] pub struct Options { pub threads: usize }
pub struct Log<'a> { values: &'a [f64] }
impl Log<'_> { pub fn at(&self, row: usize) -> f64 { self.values[row] } }
pub enum Domain { Time, Depth(f64) }
#[non_exhaustive] pub enum Kind { Well }
pub trait Source { fn length(&self) -> u64; }
pub const fn half(value: f32) -> f32 { value }
pub fn total<T: Copy>(values: &[T]) -> usize { values.len() }
pub const NULL: f64 = -999.25;
pub mod units { pub fn feet() {} }
"""
BREAKS = {
    "removed function": ("pub fn feet() {}", ""),
    "private constant": ("pub const NULL", "const NULL"),
    "renamed module": ("mod units", "mod measures"),
    "changed argument": ("half(value: f32) -> f32 { value }", "half(_: f64) -> f32 { 0.0 }"),
    "changed result": ("-> f64 { self.values[row] }", "-> f32 { 0.0 }"),
    "stricter receiver": ("at(&self", "at(&mut self"),
    "stricter bound": ("T: Copy", "T: Copy + Send"),
    "no longer const": ("const fn", "fn"),
    "now unsafe": ("pub fn total", "pub unsafe fn total"),
    "new field": ("pub md: f64", "pub md: f64, pub tvd: f64"),
    "new private field": ("pub md: f64", "pub md: f64, tvd: f64"),
    "changed field": ("pub md: f64", "pub md: f32"),
    "no longer exhaustive": ("pub enum Domain", "#[non_exhaustive] pub enum Domain"),
    "new variant": ("Time,", "Time, Frequency,"),
    "changed variant": ("Time,", "Time {},"),
    "lost trait": ("Clone, ", ""),
    "lost automatic trait": ("values: &'a [f64]", "values: &'a [f64], shared: std::rc::Rc<u8>"),
    "new required method": ("-> u64;", "-> u64; fn name(&self);"),
    "new supertrait": ("trait Source", "trait Source: Clone"),
}
HARMLESS = {
    "moved": ("pub fn feet() {}", "mod new { pub fn foot() {} } pub use new::foot as feet;"),
    "deprecated and hidden": ("pub fn feet", "#[deprecated] #[doc(hidden)] pub fn feet"),
    "new field of an open struct": ("pub threads: usize", "pub threads: usize, pub seed: u64"),
    "new variant of an open enum": ("{ Well }", "{ Well, Volume }"),
    "new provided method": ("-> u64;", "-> u64; fn name(&self) {}"),
    "looser bound": ("T: Copy", "T: Clone"),
}
LIBRARY = ["--edition=2024", "--crate-type=lib", "--cap-lints=allow", "-"]


@pytest.fixture(scope="module")
def uses(tmp_path_factory: pytest.TempPathFactory) -> str:
    folder = tmp_path_factory.mktemp("rustdoc")
    as_json = ["-Zunstable-options", "--output-format=json", "-o", str(folder)]
    subprocess.run(
        ["rustdoc", "--crate-name=sondeo", *as_json, *LIBRARY],
        input=RELEASED.encode(),
        env=os.environ | {"RUSTC_BOOTSTRAP": "1"},
        check=True,
    )
    return public_items([folder / "sondeo.json"])


@pytest.mark.parametrize("change", BREAKS | HARMLESS)
def test_only_a_breaking_change_fails(change: str, uses: str, tmp_path: Path) -> None:
    old, new = (BREAKS | HARMLESS)[change]
    assert RELEASED.count(old) == 1
    rustc = ["rustc", "--emit=metadata", *LIBRARY]
    changed = RELEASED.replace(old, new).encode()
    subprocess.run([*rustc, "--crate-name=sondeo"], input=changed, cwd=tmp_path, check=True)
    user = [*rustc, "--extern=sondeo=libsondeo.rmeta"]
    compiled = subprocess.run(user, input=uses, cwd=tmp_path, capture_output=True, text=True)
    assert (compiled.returncode == 0) == (change in HARMLESS), compiled.stderr
