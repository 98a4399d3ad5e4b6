"""Handing a job to a process that has loaded the libraries already.

A small table takes a tenth of a second, and importing pandas, SciPy and numba for it takes thirty
times that. So a local run with many jobs starts a `preloader`, which imports them once and forks a
fresh process for each job. This saves time and changes no result: a job that finds no preloader, or
is turned away by it, does the same work itself.
"""

import json
import os
import signal
import socket

# For each rule that may be handed over, as JSON, the socket of its preloader.
SOCKETS = "MAJORANT_PRELOADERS"


def hand_over(arguments: list[str]) -> int | None:
    """Return the job's exit status, or None if it has not been run.

    The forked process gets our output files. It answers with its id, and later with its status.
    """
    rule = arguments[0] if arguments else ""
    path = json.loads(os.environ.get(SOCKETS, "{}")).get(rule)
    if not path:
        return None
    with socket.socket(socket.AF_UNIX) as connection, connection.makefile() as answers:
        try:
            connection.connect(path)
            socket.send_fds(connection, [b"\n"], [1, 2])
            connection.sendall(json.dumps(arguments).encode() + b"\n")
            process = int(answers.readline())
        except (OSError, ValueError):
            return None
        for number in signal.SIGTERM, signal.SIGINT:
            signal.signal(number, lambda *_: os.kill(process, signal.SIGTERM))
        status = answers.readline()
    if not status:
        print("error: the job's process was killed, perhaps for want of memory")
    return int(status or 1)
