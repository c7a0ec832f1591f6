import os
from datetime import timedelta

import pytest

from gradebook.course_lifecycle.personal_data import erase_student
from gradebook.tables import now
from gradebook.upkeep import daily_backups, scrubbing
from gradebook.upkeep.daily_backups import BackupFolder
from gradebook.upkeep.disk import Disk, size_of
from tests.support.answering import change_assignment
from tests.support.courses import RIGHT


def age(folder, days):
    for path in folder.path.rglob("*"):
        os.utime(path, (path.stat().st_mtime - days * 86400,) * 2)


def test_one_is_made_a_day_and_kept_for_its_days(course, tmp_path):
    folder = BackupFolder(tmp_path, days=3)
    (by_an_upgrade := folder.new_name("before-upgrade")).touch()
    (abandoned := folder.path / ".twistmark-stopped").mkdir()
    counts = []
    for _ in range(6):
        for _ in range(2):
            folder.keep_up(course.database)
        counts.append(len(folder.daily()))
        age(folder, 1)
    assert counts == [1, 2, 3, 3, 3, 3]
    assert by_an_upgrade.exists() and not abandoned.exists()


def test_none_is_made_of_nothing_or_when_switched_off(request, database, tmp_path):
    BackupFolder(tmp_path).keep_up(database)
    BackupFolder(tmp_path, days=0).keep_up(request.getfixturevalue("course").database)
    assert not (tmp_path / "backups").exists()


def test_old_ones_make_room_and_the_last_always_stays(course, tmp_path, monkeypatch):
    folder, database = BackupFolder(tmp_path), course.database

    def lacking(bytes):
        reserve = Disk(0, 10**10).reserve
        monkeypatch.setattr(
            daily_backups, "disk_under", lambda _: Disk(2 * reserve + size_of(database) - bytes, 10**10)
        )

    for _ in range(3):
        folder.keep_up(database)
        age(folder, 1)
    oldest, *rest = before = folder.daily()
    lacking(oldest.size * 2 + 10**5)
    folder.keep_up(database)
    assert folder.daily() == before and "no room" in folder.why_none(database).key
    lacking(1)
    folder.keep_up(database)
    assert folder.daily()[:-1] == rest and folder.why_none(database) is None
    age(folder, 30)
    lacking(10**9)
    folder.keep_up(database)
    assert len(folder.daily()) == 1


def test_a_backup_that_began_before_an_erasure_is_not_kept(course, tmp_path, monkeypatch):
    folder, student, back_up = BackupFolder(tmp_path), course.students[0], daily_backups.back_up

    def overtaken(*arguments):
        back_up(*arguments)
        monkeypatch.undo()
        erase_student(*course.as_instructor, student.id, student.code)

    monkeypatch.setattr(daily_backups, "back_up", overtaken)
    for _ in range(2):
        folder.keep_up(course.database)
    assert len(folder.daily()) == 1 and folder.holding(student) == []


@pytest.mark.parametrize("stir", ["a submission", "a deadline"])
def test_a_large_database_is_rewritten_only_at_a_quiet_time(course, monkeypatch, stir):
    monkeypatch.setattr(scrubbing, "QUICK_BYTES", 0)
    if stir == "a submission":
        course.submit(RIGHT, student=1)
    else:
        change_assignment(course, due_at=now() + timedelta(minutes=30))
    assert not erase_student(*course.as_instructor, course.students[0].id, course.students[0].code)
    scrubbing.scrub_when_quiet(course.database)
    assert scrubbing.awaits_scrubbing(course.database)
    monkeypatch.setattr(scrubbing, "now", lambda: now() + timedelta(hours=1))
    scrubbing.scrub_when_quiet(course.database)
    assert not scrubbing.awaits_scrubbing(course.database)


def test_an_erasure_is_not_done_while_a_reader_can_still_see_the_student(course):
    with course.database.snapshot() as reader:
        reader.exec_driver_sql("SELECT * FROM courses").all()
        assert not erase_student(*course.as_instructor, course.students[0].id, course.students[0].code)
    scrubbing.scrub_when_quiet(course.database)
    assert not scrubbing.awaits_scrubbing(course.database)
