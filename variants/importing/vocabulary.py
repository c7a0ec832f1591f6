"""What tables call their columns, in English, Russian, Vietnamese and Chinese."""

from grader.problem import SCHEME
from variants.importing.headers.titles import Wanted


def listed(*lists: str) -> tuple[str, ...]:
    return tuple(name for names in lists for name in names.split(", "))


ROW_NUMBER = listed("No., №, № п/п, п/п, #, Nr, Number, Row, Номер, STT, TT, Số TT, Số thứ tự, 序号")
VARIANT_TITLES = listed(
    "variant, Variant No., Variant number, Var., Version, Data set",
    "Вариант, Варианты, Вар., Номер варианта, № варианта, № вар., Вариант №",
    "Đề, Mã đề, Đề số, Số đề, Số liệu, Số liệu số, Phương án",
    "题号, 数据号, 变体, 变式",
)
ID_DIGIT = listed("Цифра шифра, Цифры шифра, Цифра, Digit, Id digit, Chữ số")
VARIANT = Wanted(
    "variant", VARIANT_TITLES, (*listed("Номер строки, № строки, Строка, 编号, 组号"), *ROW_NUMBER, *ID_DIGIT)
)
SCHEME_NUMBER = Wanted(
    SCHEME,
    listed(
        "scheme, Scheme No., Scheme number, Figure, Fig., Figure No., Diagram, ResolvedProblem",
        "Схема, Схемы, Номер схемы, № схемы, Схема №, Рисунок, Рис., Номер рисунка, № рисунка, № рис.",
        "Sơ đồ, Sơ đồ số, Số sơ đồ, Hình, Hình số",
        "简图, 简图号, 图号, 方案, 方案号",
        "Расчетная схема, Номер расчетной схемы, № расчетной схемы, Схема задачи, Схема вала, Схема нагружения",
        "Sơ đồ tính, Số hiệu sơ đồ, Hình vẽ, 计算简图, 简图编号",
    ),
    listed("Номер задачи, № задачи, Задача, Задача №, Problem No., Problem number, Bài số"),
    pattern=r"\bсхем|\bрисун|\bscheme\b|\bfigure\b|sơ đồ|简图",
)
_MATERIAL = r"^(?:материал|марка|сталь$|(?:loại )?vật liệu|mác thép|steel(?: grade)?$)|\bmaterial\b|材料|材质|牌号|钢号"
MATERIALS = (Wanted("material", pattern=_MATERIAL), Wanted("material2", pattern=_MATERIAL))
# Columns that a table of variants may have, and that change no given.
REMARKS = r"(?:remarks?|notes?|comments?|примечани[ея]|прим|комментари[йи]|ghi chú|chú thích)\b|备注|说明|注"
ANSWERS = r"(?:answers?|key|results?|ответы?|результаты?|đáp (?:án|số)|kết quả)\b|(?:参考)?答案"
ASIDES = Wanted(
    "aside",
    listed(
        "Date, Due, Due date, Deadline, Signature, Mark, Points, Score, Teacher, Instructor, Page, Checked",
        "Дата, Дата выдачи, Дата сдачи, Срок, Срок сдачи, Подпись, Оценка, Балл, Баллы, Преподаватель, Стр.",
        "Ngày, Ngày nộp, Hạn nộp, Chữ ký, Ký tên, Điểm, Giảng viên",
        "日期, 签名, 成绩, 得分, 分数, 教师",
    ),
)
