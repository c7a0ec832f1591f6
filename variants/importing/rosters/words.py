"""What rosters and answer files call their columns, in English, Russian, Vietnamese and Chinese."""

import re

from variants.importing.headers.titles import Schema, Wanted
from variants.importing.vocabulary import ROW_NUMBER, VARIANT_TITLES, listed

_STUDENT_IDS = listed(
    "Student ID, Student number, Student No., Student code, SIS User ID, ID number, Matriculation number",
    "Student ID number, Student #, SID, UIN, SIS ID, OrgDefinedId, University ID, Campus ID, Banner ID, EMPLID",
    "Matric No., Matric number, Matriculation No., Registration number, Registration No., Reg. No.",
    "Roll number, Roll No., Enrollment number, Enrollment No., Enrolment number, Enrolment No., Record book",
    "№ зачетной книжки, Номер зачетной книжки, Зачетная книжка, № зач. книжки, Зачетка, № зачетки, Номер зачетки",
    "Шифр, Индивидуальный номер, № студенческого билета, Номер студенческого билета, Студенческий билет",
    "Шифр студента, Учебный шифр, Личный номер, № зач. кн., № студ. билета, Студ. билет, Код студента, ID студента",
    "MSSV, Mã SV, MSV, Mã sinh viên, Mã số sinh viên, Mã số SV, Mã số, SHSV, Mã học viên, Mã HV, MSHV",
    "学号, 学生编号, 学生学号, 学籍号, 学生证号, 学号/工号, 学工号",
)
_LOGINS = listed(
    "ID, Code, Username, Login, SIS Login ID, UID, User ID, Login ID, NetID",
    "Логин, Имя пользователя, Tên đăng nhập, 用户名, 账号",
)
_FULL_NAMES = listed(
    "Full name, Student name, Name, Names, Student names, Student's name, Name of student, Student full name",
    "ФИО, ФИО студента, ФИО обучающегося, Фамилия Имя Отчество, Фамилия и имя, Фамилия Имя, Фамилия И.О.",
    "Фамилия и инициалы, Имя и фамилия, Полное имя, Имя студента, ФИО слушателя, ФИО учащегося",
    "Họ và tên, Họ tên, Họ và tên sinh viên, Họ tên sinh viên, Họ & tên, Tên sinh viên, Tên SV, Họ tên SV",
    "Họ và tên SV, Tên học viên, Họ tên học viên, Họ và tên học viên, Tên đầy đủ",
    "姓名, 学生姓名, 学员姓名, 全名",
)
_FULL_NAMES += ("Фамилия, имя, отчество", "Фамилия, имя")
_STUDENT = listed(
    "Student, Students, Participant, Participants, Learner",
    "Студент, Студенты, Обучающийся, Обучающиеся, Слушатель, Учащийся, Sinh viên, Học viên, 学生, 学员",
)
_EMAILS = listed(
    "Email, Email address, Mail, Student email, Адрес электронной почты, Электронная почта, Эл. почта, Почта",
    "Thư điện tử, Địa chỉ email, Địa chỉ thư điện tử, 邮箱, 电子邮箱, 电子邮件, 电子邮件地址",
)
_REMARKS = listed(
    "Note, Notes, Comment, Comments, Remark, Remarks, Примечание, Примечания, Комментарий, Ghi chú, 备注"
)

ID_TITLES = Schema([Wanted("id", _STUDENT_IDS)], needs=())  # without those of logins
NAME_PARTS = ("name", "family_name", "given_name")
GROUP = Wanted(
    "group",
    listed("Group, Groups, Группа, Группы, Учебная группа, № группы, Номер группы, Lớp, Mã lớp, 班级"),
    listed("Section, Class, Nhóm, 行政班, 小组"),
)
STUDENT = Wanted("student", ("student",), (*_STUDENT_IDS, *_LOGINS, *_STUDENT, *_FULL_NAMES, *_EMAILS))
# In a list of students or of answers, “No.” counts the students.
NAMED_VARIANT = Wanted("variant", VARIANT_TITLES, listed("Номер строки, № строки"))
ROSTER_COLUMNS = (
    Wanted("id", _STUDENT_IDS, _LOGINS),
    Wanted("name", _FULL_NAMES, _STUDENT),
    Wanted(
        "family_name",
        listed(
            "Last name, Surname, Family name, Фамилия, Фамилия студента",
            "Họ, Họ và tên lót, Họ lót, Họ đệm, Họ và tên đệm, Họ và đệm, 姓, 姓氏",
        ),
    ),
    Wanted("given_name", listed("First name, Given name, Given names, Forename, Имя, Tên, 名, 名字")),
    Wanted("middle_name", listed("Middle name, Patronymic, Отчество, Tên đệm, Tên lót")),
    Wanted("email", _EMAILS),
    GROUP,
    Wanted("position", ROW_NUMBER),
    NAMED_VARIANT,
    Wanted(
        "role", listed("Role, Roles, Course role, User role, Permission, Роль, Роли, Vai trò, 角色, 身份")
    ),
    Wanted(
        "status",
        listed(
            "Status, Enrollment, Enrolment, Enrollment status, Enrolment status, Registration status",
            "Student status, Статус, Статус студента, Trạng thái, Tình trạng, 状态, 学籍状态, 选课状态",
        ),
        listed("Availability, Состояние"),
    ),
)
LOGIN = Wanted("login", _LOGINS)
REMARK = Wanted("remark", _REMARKS)
# These may hold numbers, which are neither ids nor answers.
ASIDE = Wanted(
    "aside",
    listed(
        "Phone, Phone number, Telephone, Tel., Mobile, Mobile phone, Date of birth, DOB, Birthday, Year",
        "Date, Time, Timestamp, Start time, Completion time, Submitted, Last access, Last downloaded from this course",
        "Score, Total, Total points, Points, Grade, Mark, Signature, Integration ID",
        "Телефон, Номер телефона, Тел., Дата рождения, Год рождения, Дата, Время, Отметка времени",
        "Последние загрузки из этого курса, Оценка, Балл, Баллы, Итого, Подпись",
        "Điện thoại, Số điện thoại, SĐT, Ngày sinh, Năm sinh, Ngày, Dấu thời gian, Điểm, Chữ ký, Ký tên",
        "电话, 手机, 手机号, 联系电话, 出生日期, 年级, 日期, 提交时间, 时间戳记, 成绩, 得分, 总分, 签名",
    ),
)
# How a list's title begins, or in Chinese ends.
TITLE = re.compile(
    r"(список|групп[аы]|list of|class list|roster|danh sách)\b|(group|class|section|lớp)\b[\s:№]*\S*\d|.*(名单|名册)",
    re.IGNORECASE,
)
# Also in languages whose columns are not read, so that such a header is never taken for a student.
HEADING_WORD = re.compile(
    r"\b((sur|first|last|full|given|family|user)?names?|first|last|full|students?|participants?|members?|attendees"
    r"|learners?|pupils?|class|course|group|list|roster|attendance|enrolled|id|no|e-?mail"
    r"|фио|фамили[яи]|имя|имена|отчество|инициалы|студент\w*|участник\w*|обучающ\w+|учащ\w+|слушател\w+|групп[аы]"
    r"|список|состав|шифр|номер|зач[её]тк[аи]|піб|прізвище|tên|họ|(sinh|học|thành) viên|học sinh|lớp|stt|mssv"
    r"|(pré)?noms?|étudiante?s?|élèves?|nombres?|apellidos?|alumn[oa]s?|estudiantes?|(cog|sobre)?nome|alun[oa]s?"
    r"|studenti|(vor|nach)name|teilnehmer|studierende|naam|imię|nazwisko|jméno|soyadı?|öğrenci|nama|mahasiswa)\b"
    r"|姓名|名字|名称|学生|学员|同学|成员|人员|学号|序号|氏名|이름|성명|الاسم|ชื่อ",
    re.IGNORECASE,
)
