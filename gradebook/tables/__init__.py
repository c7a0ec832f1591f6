"""The stored records. Any change in this package needs a migration."""

from gradebook.tables.assignments import Allowance as Allowance
from gradebook.tables.assignments import Assignment as Assignment
from gradebook.tables.assignments import Counted as Counted
from gradebook.tables.assignments import Feedback as Feedback
from gradebook.tables.assignments import IssuedVariant as IssuedVariant
from gradebook.tables.assignments import LateWork as LateWork
from gradebook.tables.assignments import Part as Part
from gradebook.tables.assignments import TableRow as TableRow
from gradebook.tables.base import Record as Record
from gradebook.tables.base import Secret as Secret
from gradebook.tables.base import now as now
from gradebook.tables.people import Account as Account
from gradebook.tables.people import AuditEntry as AuditEntry
from gradebook.tables.people import Course as Course
from gradebook.tables.people import Membership as Membership
from gradebook.tables.people import Role as Role
from gradebook.tables.people import Student as Student
from gradebook.tables.problems import OwnProblem as OwnProblem
from gradebook.tables.submissions import Manual as Manual
from gradebook.tables.submissions import ManualMark as ManualMark
from gradebook.tables.submissions import Marking as Marking
from gradebook.tables.submissions import MarkingJob as MarkingJob
from gradebook.tables.submissions import Submission as Submission
