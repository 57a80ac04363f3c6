"""`course-lib site`: the course as a static web site, live in any browser."""

import importlib.util
import os
import shutil
import tempfile
from pathlib import Path

# It lists the files that a build made, which are all that the next may delete.
MANIFEST = ".course-site"
TOOLS = ("jupyterlite_core", "jupyterlite_pyodide_kernel", "math_core", "pooch", "ziamath")


def site(folder: Path, pyodide: str | None) -> None:
    if not all(map(importlib.util.find_spec, TOOLS)):
        raise ValueError(
            "the site's build tools are missing. Run `python3 course.py site DIR`, which installs "
            'them, or `pip install ".[site]"` in the course\'s folder.'
        )
    from ..build.edition import edition
    from .links import dead_links
    from .lite import build_lite
    from .pages import build_pages
    from .runtime import build_runtime

    earlier = _made_earlier(folder)
    own = edition()
    own.warn()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        draft, parts = Path(scratch, "site"), Path(scratch, "parts")
        print("1/3 Collecting Python for the browser", flush=True)
        extensions = build_runtime(parts / "static" / "pyodide", pyodide)
        print("2/3 Building JupyterLite", flush=True)
        build_lite(own, parts, extensions, draft / "lab")
        print("3/3 Writing the pages", flush=True)
        build_pages(own, draft)
        for page, address in dead_links(draft):
            print(f"Warning: {page} has a link to {address}, which is not on the site.")
        (draft / ".nojekyll").touch()  # or GitHub Pages leaves out names that start with _
        _publish(draft, folder, earlier)
    print(f"Wrote {folder}. Put it on any file host. To preview it, run")
    print(f'    python3 -m http.server --bind 127.0.0.1 --directory "{folder}"')
    print("and open http://127.0.0.1:8000/")


def _made_earlier(folder: Path) -> set[str]:
    if (folder / MANIFEST).is_file():
        return set((folder / MANIFEST).read_text(encoding="utf-8").splitlines())
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(f"{folder} exists, and this command did not make it. Name a new folder.")
    return set()


def _publish(draft: Path, folder: Path, earlier: set[str]) -> None:
    made = {path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file()}
    if taken := sorted(name for name in made - earlier if (folder / name).exists()):
        raise ValueError(f"{folder / taken[0]} is yours, and the site needs its name. Move it.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MANIFEST).write_text("\n".join(sorted(made | earlier)), encoding="utf-8")
    shutil.copytree(draft, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    for place, _, names in os.walk(folder):
        for path in (Path(place, name) for name in names):
            if path.relative_to(folder).as_posix() in earlier - made:
                path.unlink()
    (folder / MANIFEST).write_text("\n".join(sorted(made)), encoding="utf-8")
