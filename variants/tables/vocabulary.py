"""What tables call their columns, in English, Russian, Vietnamese and Chinese."""

from grader.problem import SCHEME
from variants.tables.headers.titles import Wanted


def _names(*lists: str) -> tuple[str, ...]:
    return tuple(name for names in lists for name in names.split(", "))


_ROW_NUMBER = _names("No., №, № п/п, п/п, #, Nr, Number, Row, Номер, STT, TT, Số TT, Số thứ tự, 序号")
_VARIANT = _names(
    "variant, Variant No., Variant number, Var., Version, Data set",
    "Вариант, Варианты, Вар., Номер варианта, № варианта, № вар., Вариант №",
    "Đề, Mã đề, Đề số, Số đề, Số liệu, Số liệu số, Phương án",
    "题号, 数据号, 变体, 变式",
)
ID_DIGIT = _names("Цифра шифра, Цифры шифра, Цифра, Digit, Id digit, Chữ số")
VARIANT = Wanted(
    "variant", _VARIANT, (*_names("Номер строки, № строки, Строка, 编号, 组号"), *_ROW_NUMBER, *ID_DIGIT)
)
# In a list of answers, “No.” counts the students.
ANSWERED_VARIANT = Wanted("variant", _VARIANT, _names("Номер строки, № строки"))
SCHEME_NUMBER = Wanted(
    SCHEME,
    _names(
        "scheme, Scheme No., Scheme number, Figure, Fig., Figure No., Diagram, Layout",
        "Схема, Схемы, Номер схемы, № схемы, Схема №, Рисунок, Рис., Номер рисунка, № рисунка, № рис.",
        "Sơ đồ, Sơ đồ số, Số sơ đồ, Hình, Hình số",
        "简图, 简图号, 图号, 方案, 方案号",
        "Расчетная схема, Номер расчетной схемы, № расчетной схемы, Схема задачи, Схема вала, Схема нагружения",
        "Sơ đồ tính, Số hiệu sơ đồ, Hình vẽ, 计算简图, 简图编号",
    ),
    _names("Номер задачи, № задачи, Задача, Задача №, Problem No., Problem number, Bài số"),
    pattern=r"\bсхем|\bрисун|\bscheme\b|\bfigure\b|sơ đồ|简图",
)
_MATERIAL = r"^(?:материал|марка|сталь$|(?:loại )?vật liệu|mác thép|steel(?: grade)?$)|\bmaterial\b|材料|材质|牌号|钢号"
MATERIALS = (Wanted("material", pattern=_MATERIAL), Wanted("material2", pattern=_MATERIAL))
# Columns that a table of variants may have, and that change no given.
REMARKS = r"(?:remarks?|notes?|comments?|примечани[ея]|прим|комментари[йи]|ghi chú|chú thích)\b|备注|说明|注"
ANSWERS = r"(?:answers?|key|results?|ответы?|результаты?|đáp (?:án|số)|kết quả)\b|(?:参考)?答案"
ASIDES = Wanted(
    "aside",
    _names(
        "Date, Due, Due date, Deadline, Signature, Mark, Points, Score, Teacher, Instructor, Page, Checked",
        "Дата, Дата выдачи, Дата сдачи, Срок, Срок сдачи, Подпись, Оценка, Балл, Баллы, Преподаватель, Стр.",
        "Ngày, Ngày nộp, Hạn nộp, Chữ ký, Ký tên, Điểm, Giảng viên",
        "日期, 签名, 成绩, 得分, 分数, 教师",
    ),
)

_STUDENT_IDS = _names(
    "Student ID, Student number, Student No., Student code, SIS User ID, ID number, Matriculation number",
    "№ зачетной книжки, Номер зачетной книжки, Зачетная книжка, № зач. книжки, Зачетка, № зачетки, Номер зачетки",
    "Шифр, Индивидуальный номер, № студенческого билета, Номер студенческого билета, Студенческий билет",
    "MSSV, Mã SV, MSV, Mã sinh viên, Mã số sinh viên, Mã số SV, Mã số",
    "学号, 学生编号",
)
_LOGINS = _names("ID, Code, Username, Login, SIS Login ID, Логин, Tên đăng nhập, 用户名")
_FULL_NAMES = _names(
    "Full name, Student name, Name",
    "ФИО, ФИО студента, ФИО обучающегося, Фамилия Имя Отчество, Фамилия и имя, Фамилия Имя, Фамилия И.О.",
    "Họ và tên, Họ tên, Họ và tên sinh viên, Họ tên sinh viên, Họ & tên",
    "姓名, 学生姓名",
)
_FULL_NAMES += ("Фамилия, имя, отчество", "Фамилия, имя")
_STUDENT = _names("Student, Студент, Обучающийся, Sinh viên, 学生")

STUDENT = Wanted("student", ("student",), (*_STUDENT_IDS, *_LOGINS, *_STUDENT, *_FULL_NAMES))
ROSTER_COLUMNS = (
    Wanted("id", _STUDENT_IDS, _LOGINS),
    Wanted("name", _FULL_NAMES, _STUDENT),
    Wanted(
        "family_name",
        _names(
            "Last name, Surname, Family name, Фамилия, Họ, Họ và tên lót, Họ lót, Họ đệm, Họ và tên đệm, Họ và đệm, 姓, 姓氏"
        ),
    ),
    Wanted("given_name", _names("First name, Given name, Given names, Forename, Имя, Tên, 名, 名字")),
    Wanted("middle_name", _names("Middle name, Patronymic, Отчество, Tên đệm, Tên lót")),
    Wanted(
        "email",
        _names(
            "Email, Email address, Mail, Адрес электронной почты, Электронная почта, Эл. почта, Почта",
            "Thư điện tử, Địa chỉ email, Địa chỉ thư điện tử, 邮箱, 电子邮箱, 电子邮件, 电子邮件地址",
        ),
    ),
    Wanted(
        "group",
        _names("Group, Groups, Группа, Группы, Учебная группа, № группы, Номер группы, Lớp, Mã lớp, 班级"),
        _names("Section, Class, Nhóm, 行政班, 小组"),
    ),
    Wanted("position", _ROW_NUMBER),
    ANSWERED_VARIANT,
)
