from orthoduck.cli.messages import logger
from orthoduck.cli.options import Memory, Threads
from orthoduck.cli.progress import progress_bar


def compile(threads: Threads = None, memory: Memory = None) -> None:
    """Compile all kernels now, so that no later run has to.

    For containers, shared installs and clusters. The code serves every processor of this architecture.
    It goes into the install, or into NUMBA_CACHE_DIR if that is set.
    """
    from orthoduck.runtime.kernels.ahead import build_ahead
    from orthoduck.runtime.resources import Resources

    with progress_bar() as listener:
        folder, count = build_ahead(Resources.choose(threads, memory), listener)
    logger.info(f"{count} kernels are ready in {folder}")
