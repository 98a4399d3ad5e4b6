"""What every job runs. It plans the run again from the config, and does its own part.

python -m majorant.pipeline.job RULE [OUTPUT] [--config KEY=VALUE…]
"""

import shlex
import sys

from majorant.pipeline import handover


def main() -> None:
    print(shlex.join(sys.orig_argv), flush=True)
    status = handover.hand_over(sys.argv[1:])
    if status is not None:
        sys.exit(status)
    from majorant.pipeline.jobs import dispatch  # A job that is handed over never loads this.

    dispatch.main(sys.argv[1:])


if __name__ == "__main__":
    main()
