"""The program that the tool starts for a class given to `run`. It hands its standard streams to that session, and waits."""

import os
import signal
import socket
import sys

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with socket.socket(socket.AF_UNIX) as session:
        session.connect(sys.argv[1])
        socket.send_fds(session, [sys.argv[2].encode()], [0, 1, 2])
        os.closerange(0, 3)
        session.recv(1)
