import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
from flask import Flask

from tests.support.crowd import ask, connected, exchange
from web.http_server import MOST_CONNECTIONS, MOST_KEPT_OPEN, THREADS, http_server

CHUNK = bytes(range(256)) * 4096


@contextmanager
def serving(view):
    app = Flask("replies")
    app.get("/")(view)
    listener = socket.create_server(("127.0.0.1", 0))
    server = http_server(app, listener)
    running = threading.Thread(target=server.run, daemon=True)
    running.start()
    try:
        yield listener.getsockname()[1]
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
        running.join(60)


@pytest.mark.parametrize("chunks", [1, 8, 40], ids=["small", "past the socket's buffer", "past waitress's"])
def test_replies_arrive_whole_on_a_kept_connection(chunks):
    def view():
        return (CHUNK for _ in range(chunks)), {"Content-Length": chunks * len(CHUNK)}

    with serving(view) as port, connected(port) as connection:
        for _ in range(2):
            reply, content = ask(connection, "/")
            assert content == CHUNK * chunks and not reply.will_close


def test_browsers_that_keep_their_connections_open_shut_nobody_out():
    with serving(lambda: "page") as port, ExitStack() as browsers:
        replies = [ask(browsers.enter_context(connected(port)), "/") for _ in range(MOST_CONNECTIONS + 10)]
    assert {content for _, content in replies} == {b"page"}
    assert sum(not reply.will_close for reply, _ in replies) == MOST_KEPT_OPEN


def test_a_backlog_is_all_answered():
    entered = []

    def view():
        entered.append(True)
        while len(entered) < THREADS:  # nobody leaves until every thread has a request
            time.sleep(0.01)
        return "page"

    with serving(view) as port, ThreadPoolExecutor(5 * THREADS) as pool:
        assert {content for _, content in pool.map(exchange, [port] * 5 * THREADS, "/" * 5 * THREADS)} == {
            b"page"
        }
