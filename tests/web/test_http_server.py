import socket
import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest
from flask import Flask

from web.http_server import http_server

CHUNK = bytes(range(256)) * 4096


@pytest.mark.parametrize("chunks", [1, 8, 40], ids=["small", "past the socket's buffer", "past waitress's"])
def test_replies_arrive_whole_on_a_kept_connection(chunks):
    app = Flask("replies")
    app.get("/")(lambda: ((CHUNK for _ in range(chunks)), {"Content-Length": chunks * len(CHUNK)}))
    listener = socket.create_server(("127.0.0.1", 0))
    server = http_server(app, listener)
    serving = threading.Thread(target=server.run, daemon=True)
    serving.start()
    try:
        with closing(HTTPConnection(*listener.getsockname(), timeout=60)) as connection:
            for _ in range(2):
                connection.request("GET", "/")
                assert connection.getresponse().read() == CHUNK * chunks
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
        serving.join(60)
