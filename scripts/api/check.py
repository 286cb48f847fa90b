"""`check.py` fails if a line of `released.txt` no longer holds: the public API may only grow.

`check.py --list [WORKSPACE]` prints the lines of a workspace. A release makes them the new `released.txt`.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from listing import Listing
from signatures import Json

HERE = Path(__file__).resolve().parent


def published_packages(workspace: Path) -> list[Json]:
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=workspace)
    return [package for package in json.loads(metadata)["packages"] if package["publish"] != []]


def features(package: Json) -> set[str]:
    """Each stable feature of a package, and the others of that package that it turns on."""
    all_ = package["features"]
    stable = [name for name in all_ if not name.startswith("unstable-")]
    implied = {f"feature {name} enables {other}" for name in stable for other in all_[name] if other in all_}
    return {f"feature {name}" for name in stable} | implied


def promises(workspace: Path) -> list[str]:
    packages = published_packages(workspace)
    libraries = {p["name"]: target["name"] for p in packages for target in p["targets"] if "lib" in target["kind"]}
    # JSON is an unstable output. Allowing it makes cargo rebuild some crates, so it gets a folder of its own.
    target = workspace / "target" / "api"
    subprocess.run(
        ["cargo", "doc", "--quiet", "--locked", "--no-deps", "--lib", "--all-features", f"--target-dir={target}"]
        + [f"--package={name}" for name in libraries],
        cwd=workspace,
        env={**os.environ, "RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Zunstable-options --output-format json"},
        check=True,
    )
    lines = [f"{package['name']}: {line}" for package in packages for line in features(package)]
    for name, library in libraries.items():
        crate = json.loads((target / "doc" / f"{library}.json").read_bytes())
        lines += [f"{name}: {line}" for line in Listing(crate).lines()]
    return sorted(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", action="store_true")
    parser.add_argument("workspace", nargs="?", type=Path, default=HERE.parent.parent)
    arguments = parser.parse_args()
    present = promises(arguments.workspace.resolve())
    if arguments.list:
        print(*present, sep="\n")
        return
    released = {line for line in (HERE / "released.txt").read_text().splitlines() if not line.startswith("#")}
    if broken := sorted(released.difference(present)):
        sys.exit("\n".join(["removed or changed since the release (--list shows the present API):", *broken]))
    print(f"all {len(released)} promises of the release hold")


if __name__ == "__main__":
    main()
