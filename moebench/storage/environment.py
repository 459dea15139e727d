"""What a result was made with."""

import platform
from importlib.metadata import version

from moebench import corrections
from moebench.kernels.compiling import source_digest
from moebench.version import __version__


def release() -> str:
    """The version and a hash of the code that decides results."""
    return f"{__version__}+{source_digest()[:8]}"


def environment() -> dict[str, str]:
    """Versions and platform."""
    libraries = {name: version(name) for name in ("numpy", "numba", "moocore")}
    return {
        "moebench": release(),
        "revision": str(corrections.latest()),
        "python": platform.python_version(),
        **libraries,
        "platform": f"{platform.system()} {platform.machine()}",
    }
