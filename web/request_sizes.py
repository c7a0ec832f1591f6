"""How large a request may be."""

from gradebook.answering.attachments import MAX_FILE_BYTES
from variants.importing.grid import MAX_BYTES

MAX_FORM_BYTES = 100_000
MAX_CLASS_FORM_BYTES = 500_000  # for a form with a field for each student
MAX_PROBLEM_FORM_BYTES = 2_000_000  # for the form with a field for each part of a problem
MAX_UPLOAD_BYTES = MAX_BYTES + MAX_FORM_BYTES
# Well above the limit on an attachment, so that one too large comes back with the answers typed beside it.
MAX_REQUEST_BYTES = 2 * MAX_FILE_BYTES
