"""The floor for submitting: one insert and one empty task for each request, on the service's own parts."""

import gc
import socket
import sys
import threading

from celery import Celery
from flask import Flask, redirect, request
from flask.typing import ResponseReturnValue
from sqlalchemy import JSON, Column, Integer, MetaData, Table, insert

from gradebook.database import Database
from gradebook.tables.prepared import run_prepared
from web.http_server import http_server
from worker.tasks import EMBEDDED_BROKER, work_alone

FORMS = Table("bare_forms", MetaData(), Column("id", Integer, primary_key=True), Column("typed", JSON))


def main(role: str, port: str, database_url: str, broker_url: str, last_id: str) -> None:
    celery = Celery("bare", broker=broker_url or EMBEDDED_BROKER)
    celery.conf.update(task_ignore_result=True, broker_transport_options={"polling_interval": 0.02})

    @celery.task(name="nothing")
    def nothing(id: int) -> None:
        if id == int(last_id):
            print("Done", file=sys.__stdout__, flush=True)

    if role == "worker":
        celery.Worker(concurrency=2, without_heartbeat=True, without_mingle=True, without_gossip=True).start()
        return

    database, app = Database(database_url), Flask("bare")
    FORMS.create(database.engine)
    inserting = insert(FORMS).returning(FORMS.c.id)

    @app.post("/")
    def submit() -> ResponseReturnValue:
        with database.writing_directly() as connection:
            ((id,),) = run_prepared(connection, inserting, typed=request.form.to_dict())
        nothing.delay(id)
        return redirect("/", 303)

    if not broker_url:
        threading.Thread(target=work_alone, args=(celery, threading.Event()), daemon=True).start()
    server = http_server(app, socket.create_server(("127.0.0.1", int(port))))
    gc.freeze()
    print("Serving", flush=True)
    server.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
