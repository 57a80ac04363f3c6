"""Pyodide and every wheel that the site needs, each pinned by its hash."""

import email
import hashlib
import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

import pooch

from ..common.bundled import package_files

PINS = json.loads(Path(__file__).with_name("pyodide.json").read_bytes())
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{PINS['version']}/full"
HASHES: dict[str, str] = PINS["runtime"] | {
    package["file_name"]: package["sha256"] for package in PINS["packages"].values()
}
EXTENSIONS = ("anywidget", "jupyterlab_widgets")  # wheels that hold a part of JupyterLab
COURSE_NEEDS = ("anywidget", "ipywidgets", "matplotlib", "numpy", "openpyxl")
TERMINAL_ONLY = (  # how the paths begin of the files that no browser needs
    "course_lib/_commands/",
    "course_tools/build/",
    "course_tools/cli.py",
    "course_tools/common/",
    "course_tools/copies/",
    "course_tools/grading/",
    "course_tools/jupyter/",
    "course_tools/quiz/",
    "course_tools/site/",
)


def build_runtime(folder: Path, source: str | None) -> list[Path]:
    """Fill the folder, with a lock file by which an import finds its wheel; give the extensions."""
    folder.mkdir(parents=True)
    for name in HASHES:
        (folder / name).write_bytes(fetch(source or OFFICIAL, name))
    wheels = _pure_wheels()
    files = {path.name: path.read_bytes() for path in wheels} | _course_wheel()
    packages = dict(PINS["packages"])
    for name, content in files.items():
        (folder / name).write_bytes(content)
        entry = _lock_entry(name, content)
        packages[entry["name"]] = entry
    del packages["jupyterlab-widgets"]  # it has no Python in it
    lock = {
        name: entry | {"depends": [other for other in entry["depends"] if other in packages]}
        for name, entry in packages.items()
    }
    text = json.dumps({"info": PINS["info"], "packages": lock})
    (folder / "pyodide-lock.json").write_text(text, encoding="utf-8")
    return [path for path in wheels if path.name.startswith(EXTENSIONS)]


def fetch(source: str, name: str) -> bytes:
    advice = (
        f"--pyodide takes the folder or the address of Pyodide {PINS['version']}'s full release"
    )
    try:
        path = Path(source, name)
        if re.match("https?://", source):
            url, cache = f"{source.rstrip('/')}/{name}", _cache(f"pyodide-{PINS['version']}")
            path = Path(pooch.retrieve(url, HASHES[name], name, cache, progressbar=True))
        content = path.read_bytes()
    except (OSError, ValueError) as error:
        raise ValueError(f"could not get {name} from {source}: {error}\n{advice}.") from None
    if hashlib.sha256(content).hexdigest() != HASHES[name]:
        raise ValueError(f"{path} is not the file that this course is pinned to. {advice}.")
    return content


def _cache(name: str) -> Path:
    return Path(pooch.os_cache("course-lib"), name)


def _pure_wheels() -> list[Path]:
    listing = Path(__file__).with_name("wheels.txt")
    pinned = re.findall(r"sha256:(\w+)", listing.read_text(encoding="utf-8"))

    def cached() -> list[Path]:
        found = sorted(_cache("wheels").glob("*.whl"))
        return [path for path in found if hashlib.sha256(path.read_bytes()).hexdigest() in pinned]

    if len(cached()) < len(pinned):
        command = [
            sys.executable,
            "-m",
            "pip",
            "download",
            "--quiet",
            "--disable-pip-version-check",
        ]
        command += ["--no-deps", "--only-binary=:all:", "--python-version", PINS["info"]["python"]]
        command += ["--platform", f"pyemscripten_{PINS['info']['abi_version']}_wasm32"]
        if subprocess.run([*command, "-r", listing, "--dest", _cache("wheels")]).returncode:
            raise ValueError("pip could not get the site's packages. Check the connection.")
    return cached()


def _course_wheel() -> dict[str, bytes]:
    """Only what a student's notebook imports. The wheel that pip builds holds the solutions."""
    files = {
        name: content
        for name, content in package_files().items()
        if not name.startswith(TERMINAL_ONLY)
    }
    # The version changes with the content, so that no browser keeps an earlier build's.
    version = "0+" + hashlib.sha256(b"".join(files.values())).hexdigest()[:12].replace("0", "z")
    needs = "".join(f"Requires-Dist: {name}\n" for name in COURSE_NEEDS)
    info = {
        "METADATA": f"Metadata-Version: 2.1\nName: course-lib\nVersion: {version}\n{needs}",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "RECORD": "",
    }
    files |= {
        f"course_lib-{version}.dist-info/{name}": text.encode() for name, text in info.items()
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as wheel:
        for name, content in files.items():
            wheel.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return {f"course_lib-{version.replace('+', '_')}-py3-none-any.whl": file.getvalue()}


def _lock_entry(file_name: str, content: bytes) -> dict[str, Any]:
    def normal(requirement: str) -> str:
        return re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")

    with zipfile.ZipFile(io.BytesIO(content)) as wheel:
        names = wheel.namelist()
        (metadata,) = (n for n in names if re.fullmatch(r"[^/]+\.dist-info/METADATA", n))
        facts = email.message_from_bytes(wheel.read(metadata))
    return {
        "name": normal(facts["Name"]),
        "version": facts["Version"],
        "file_name": file_name,
        "sha256": hashlib.sha256(content).hexdigest(),
        "depends": [normal(r) for r in facts.get_all("Requires-Dist", []) if "extra ==" not in r],
        "imports": sorted({m[1] for n in names if (m := re.fullmatch(r"(\w+)(/.*)?\.py", n))}),
        "install_dir": "site",
        "package_type": "package",
        "unvendored_tests": False,
    }
