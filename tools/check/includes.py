"""Holds the order of includes: a module may include only itself, and the layers before its own."""
import re
from pathlib import Path
from typing import Optional

# A module is a folder, or a header that stands apart. Those that share a layer know nothing of each other.
LAYERS = [
    ["simd/", "core/basics.h", "core/sizes.h"],
    ["core/resource.h", "core/settings.h", "core/stage.h", "core/jit/"],
    ["core/image/", "core/state.h", "core/patches.h", "core/fragment_stage.h", "core/compute_stage.h"],
    ["core/target.h", "core/output_state.h"],
    ["core/draw.h"],
    ["core/pipeline/", "core/geometry/indices.h", "core/geometry/vertex_format.h"],
    ["core/stats.h", "core/bin/"],
    ["core/geometry/", "core/raster/"],
    ["core/shade/"],
    ["core/tile/"],
    ["core/renderer.h"],
    ["core/schedule/", "core/convert/", "core/texture/"],
    ["core/fixed/", "core/shader/"],
    ["gl/"],
]
LAYER_OF = {module: number for number, layer in enumerate(LAYERS) for module in layer}

# Only the scheduler runs the two halves of the pipeline. Everything else reaches them through core/renderer.h.
SEEN_ONLY_BY: dict[str, set[str]] = {
    "core/bin/": {"core/geometry/", "core/raster/", "core/shade/", "core/tile/", "core/schedule/"},
    "core/geometry/": {"core/schedule/"},
    "core/raster/": {"core/shade/", "core/tile/"},
    "core/shade/": {"core/tile/"},
    "core/tile/": {"core/schedule/"},
    "core/schedule/": set(),
}


def module_of(path: str) -> Optional[str]:
    return next((module for module in LAYER_OF if path.startswith(module)), None)


def may_include(module: str, other: str) -> bool:
    return other == module or (LAYER_OF[other] < LAYER_OF[module] and module in SEEN_ONLY_BY.get(other, {module}))


def findings(path: str, text: str) -> list[str]:
    """What is wrong with the includes of the file at `path`, which is relative to the project's root."""
    module = module_of(path)
    if module is None:
        return [f"{path}: its module has no layer in tools/check/includes.py"] if path.startswith("core/") else []
    found = []
    for number, line in enumerate(text.splitlines(), 1):
        match = re.match(r'#include "([^"]+)"', line)
        other = module_of(match[1]) if match else None
        if other and not may_include(module, other):
            found.append(f"{path}:{number}: {module} may not include {other}")
    return found


def includes_are_in_order(root: Path, files: list[Path]) -> bool:
    sources = [file for file in files if file.suffix in (".c", ".h")]
    found = [line for file in sources for line in findings(str(file), (root / file).read_text())]
    for line in found:
        print(line)
    return not found
