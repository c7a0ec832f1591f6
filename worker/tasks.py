"""The Celery app and its one task."""

from celery import Celery

from gradebook.database import Database
from gradebook.marking.marking_jobs import mark_submission

MARK = "twistmark.mark_submission"
EMBEDDED_BROKER = "memory://localhost/"


def create_celery(database: Database, broker_url: str) -> Celery:
    app = Celery("twistmark", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue="twistmark.marking",
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        # A lost message is the sweeper's to resend, so nothing here retries or acknowledges late.
        task_publish_retry=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )

    @app.task(name=MARK, shared=False)
    def mark(submission_id: int, is_resend: bool = False) -> None:
        mark_submission(database, submission_id, is_resend=is_resend)

    return app
