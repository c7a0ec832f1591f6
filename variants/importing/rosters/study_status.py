"""What a roster's words for a role or a status say: whether the person studies in the course."""

import re
import unicodedata
from enum import Enum, auto


class StudyStatus(Enum):
    STUDIES = auto()
    DOES_NOT = auto()


_STUDIES = re.compile(
    r"students?|learner|(under|post)?graduate( student)?|auditing|audit(or)?|enroll?ed|(web )?registered"
    r"|active|current|joined|invited|accepted|confirmed|added|available|(full|part)[ -]time|freshman|sophomore"
    r"|junior|senior|yes|true|monitor|(no )?submission|submitted\b.*|(un)?graded|missing|present|absent"
    r"|студент(ка)?|слушатель|учащийся|обучающийся|староста|обучается|учится|является студентом|актив\w+"
    r"|(зачислен|восстановлен|записан)а?|бюджет|контракт|договор|да"
    r"|sinh viên|học viên|lớp trưởng|lớp phó|(đang|còn) học|(đang )?hoạt động|đã đăng ký|học lại|có"
    r"|学生|学员|本科生|研究生|班长|在读|在校|在籍|正常|已选|已选课|重修|旁听|复学|是"
)
_DOES_NOT = re.compile(
    r"staff|faculty|(non-editing |editing ?)?teacher|instructor|lecturer|professor|tutor|ta|grader|marker|proctor"
    r"|(teaching|course) assistant|(course )?(designer|builder|creator)|manager|admin(istrator)?|observer|guest"
    r"|owner|none|no roles|student ?view"
    r"|drop(ped)?|withdrawn?|withdrew|left|removed|deleted|blocked|rejected|inactive|suspended|cancell?ed"
    r"|(un|not |dis)enroll?ed|not current|unavailable|wait ?list(ed)?|expelled|on leave"
    r"|преподаватель|учитель|ассистент|лектор|тьютор|куратор|управляющий|администратор|гость|сотрудник|нет ролей"
    r"|(отчислен|выбыл|исключен|заблокирован|приостановлен)[ао]?|неактив\w+|(в )?академ(\.|ическ\w+)?( ?отпуске?)?"
    r"|giảng viên|giáo viên|trợ giảng|quản lý|quản trị viên|(đã )?((buộc )?thôi|nghỉ|bỏ) học|bảo lưu|đình chỉ"
    r"|(đã )?(rút|h(ủy|uỷ))( môn| học phần)?"
    r"|教师|老师|助教|管理员|已?(退学|休学|退课|退选|转出)"
)
# These are grades and answers too, so they count only under a title that says “status”.
_CODES = {
    **dict.fromkeys(("c", "a", "e", "r", "re", "rw", "y"), StudyStatus.STUDIES),
    **dict.fromkeys(("d", "dd", "w", "wl", "no", "false", "нет", "không", "否"), StudyStatus.DOES_NOT),
}


def standing_of(text: str, is_titled: bool = False) -> StudyStatus | None:
    """None for words that are not known, or that disagree, as “Teacher, Student” does."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("_", " ").strip("*.() ")
    if is_titled and text in _CODES:
        return _CODES[text]
    # “StudentEnrollment” is Canvas's word, and a date or an order's number may follow “dropped”.
    bare = re.sub(r"(?<=\w)enrollment$| ?(\(.*|(on |с |от )?\d.*)$", "", text)
    parts = [part.strip() for part in re.split("[,;/，、]", bare)]
    if all(map(_STUDIES.fullmatch, parts)):
        return StudyStatus.STUDIES
    if all(map(_DOES_NOT.fullmatch, parts)):
        return StudyStatus.DOES_NOT
    return None
