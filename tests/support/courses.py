"""A small made-up course, and its answers worked by hand."""

from werkzeug.security import generate_password_hash

from gradebook.answering import submitting
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people import accounts, courses, staffing, students
from gradebook.records.results import class_results
from gradebook.tables import Role
from gradebook.teaching import assignments, issuing, releasing
from variants.catalogue import built_in_problem
from variants.importing.rosters.reading import read_roster
from variants.importing.variant_table import read_variant_table

PASSWORD = "a long enough password"
ROSTER = "id,name,group\n007,Sam Sample,A\n008,Образцова Анна,A\n009,Nguyễn Văn Mẫu,B\n".encode()
TABLE = b"""variant,scheme,a,b,c,M1,M2,M3,M4,theta_allow
1,6,1.9,1.8,1.7,2.3,1.9,1.2,0.5,0.015
2,3,1.3,1.6,1.4,1.6,1.6,1.7,2.8,0.015
"""
# Variant 1, the first student's. The torques are +2.3, -1.9, +1.2 and -0.5 kN·m; G = 80 GPa, [τ] = 80 MPa.
# At d = 60 mm, W = πd³/16 = 42.41 cm³ and GJ = Gπd⁴/32 = 101.79 kN·m².
RIGHT = {
    "M_R": "-1.1",
    "T1": "1.1",
    "T2": "-1.2",
    "T3": "0.7",
    "T4": "-0.5",
    "T_max": "1.2",
    "d_min": "42.43",
    "d_strength": "45",
    "theta": "0.03726",
    "stiff_enough": "no",
    "d": "60",
    "tau1": "25.94",
    "tau2": "-28.29",
    "tau3": "16.5",
    "tau4": "-11.79",
    "tau_max": "28.29",
    "phi1": "0.02053",
    "phi2": "-0.0006877",
    "phi3": "0.011",
    "phi4": "0.00167",
}
# Nothing depends on the last step, so this costs exactly one of the twenty points.
ONE_SLIP = {**RIGHT, "phi4": "0.777"}


def new_staff(database, login, *, may_create_courses=False):
    with database.writing() as session:
        account = accounts.new_account(session, login.title(), login)
        account.password_hash = generate_password_hash(PASSWORD, "pbkdf2:sha256:1")  # quick to check
        account.may_create_courses = may_create_courses
        return account


class SampleCourse:
    """An instructor, a TA, three students and one assignment, made through the use cases."""

    def __init__(self, database, name="torsion", *, roster=ROSTER, title="Homework", issued=True, **settings):
        self.database = database
        self.instructor = new_staff(database, f"{name}-instructor", may_create_courses=True)
        self.ta = new_staff(database, f"{name}-ta")
        self.as_instructor = (database, self.instructor.id)
        self._settings = courses.CourseSettings(settings.pop("course_title", name.title()), **settings)
        self.id = courses.create_course(*self.as_instructor, self._settings).id
        staffing.add_staff(*self.as_instructor, self.id, "", self.ta.login, Role.TA)
        self.enrol(roster)
        self.assignment = self.new_assignment(title)
        if issued:
            self.issue()

    @property
    def students(self):
        return students.students_of(*self.as_instructor, self.id)

    @property
    def results(self):
        return class_results(*self.as_instructor, self.assignment.id)

    def enrol(self, roster):
        return students.enrol(*self.as_instructor, self.id, read_roster(roster, "roster.csv").entries)

    def new_assignment(self, title, attempts=3, table=TABLE):
        table = read_variant_table(table, "table.csv", built_in_problem("shaft-design"), self._settings.signs)
        return assignments.create_assignment(*self.as_instructor, self.id, title, attempts, table.variants)

    def issue(self):
        return issuing.issue(*self.as_instructor, self.assignment.id)

    def release(self):
        releasing.release_solutions(*self.as_instructor, self.assignment.id)

    def work(self, student=0):
        """As it is stored now, for the student at this place on the roster."""
        return submitting.own_work(self.database, self.students[student].id)[0]

    def submit(self, answers, student=0, *, marked=True):
        work = self.work(student)
        receipt = submitting.submit(self.database, work.student.id, work.id, answers, self._settings.language)
        if marked:
            mark_submission(self.database, receipt.submission_id)
        return receipt
