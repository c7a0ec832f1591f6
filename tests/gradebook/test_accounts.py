from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest

from gradebook.access import NotFound
from gradebook.people import accounts, staffing
from gradebook.tables import Role, now
from grader.messages import Refusal
from tests.support.courses import PASSWORD, SampleCourse


def test_of_simultaneous_set_ups_one_wins_and_its_password_is_hashed(database):
    def set_up(login):
        with suppress(NotFound):
            return accounts.set_up(database, "First", login, PASSWORD)

    with ThreadPoolExecutor(3) as pool:
        (winner,) = filter(None, pool.map(set_up, "abc"))
    assert winner.password_hash.startswith("scrypt:")
    assert accounts.sign_in(database, f" {winner.login.upper()} ", PASSWORD).id == winner.id


def test_an_invitation_expires_and_a_new_one_replaces_it(database, course, monkeypatch):
    invited, first = staffing.add_staff(*course.as_instructor, course.id, "New TA", "new", Role.TA)
    _, second = staffing.invite_again(*course.as_instructor, course.id, invited.id)
    with pytest.raises(NotFound):
        accounts.invited_account(database, first)
    assert accounts.invited_account(database, second).id == invited.id
    monkeypatch.setattr(accounts, "now", lambda: now() + timedelta(days=15))
    with pytest.raises(NotFound):
        accounts.accept_invitation(database, second, PASSWORD)


def test_a_password_link_never_opens_another_instructors_course(database, course):
    other = SampleCourse(database, "other")
    for colleague in (other.ta, other.instructor):
        assert staffing.add_staff(*course.as_instructor, course.id, "", colleague.login, Role.TA)[1] is None
        with pytest.raises(Refusal, match="twistmark password-link"):
            staffing.invite_again(*course.as_instructor, course.id, colleague.id)


def test_a_password_link_made_earlier_does_not_follow_a_ta_into_another_course(database, course):
    _, token = staffing.invite_again(*course.as_instructor, course.id, course.ta.id)
    other = SampleCourse(database, "other")
    staffing.add_staff(*other.as_instructor, other.id, "", course.ta.login, Role.TA)
    with pytest.raises(NotFound):
        accounts.accept_invitation(database, token, PASSWORD)


def test_a_course_cannot_lose_its_last_instructor(course):
    with pytest.raises(Refusal, match="another instructor"):
        staffing.remove_staff(*course.as_instructor, course.id, course.instructor.id)


def test_a_nul_character_is_no_error_for_either_database(database, course):
    with pytest.raises(Refusal, match="wrong"):
        accounts.sign_in(database, "a\0b", PASSWORD)
    with suppress(Refusal):
        course.enrol(b"id,name\n010,Alex\0Example\n")
    assert not any("\0" in student.name for student in course.students)
