"""What Russian, Vietnamese and Chinese tables call the usual givens, by their English labels. Model-made."""

from grader.tables import Table

_NAMES = {
    "Shear modulus": "Модуль сдвига; Модуль упругости при сдвиге; Модуль упругости второго рода; "
    "Mô đun trượt; Mô đun cắt; Mô đun đàn hồi trượt; 切变模量; 剪切模量; 剪切弹性模量",
    "Young's modulus": "Модуль упругости; Модуль Юнга; Модуль продольной упругости; Mô đun đàn hồi; 弹性模量; 杨氏模量",
    "Poisson's ratio": "Коэффициент Пуассона; Hệ số Poisson; Hệ số Poát-xông; 泊松比",
    "Allowable shear stress": "Допускаемое касательное напряжение; Допустимое касательное напряжение; "
    "Допускаемое напряжение на кручение; Допускаемое напряжение при кручении; Допускаемое напряжение на срез; "
    "Ứng suất tiếp cho phép; Ứng suất cắt cho phép; 许用切应力; 许用剪应力",
    "Allowable bearing stress": "Допускаемое напряжение на смятие; Допускаемое напряжение смятия; "
    "Ứng suất dập cho phép; Ứng suất ép mặt cho phép; 许用挤压应力",
    "Allowable tensile stress": "Допускаемое напряжение на растяжение; Допускаемое нормальное напряжение; "
    "Ứng suất kéo cho phép; 许用拉应力",
    "Allowable twist rate": "Допускаемый относительный угол закручивания; Допускаемый угол закручивания; "
    "Допустимый относительный угол закручивания; Góc xoắn tỉ đối cho phép; Góc xoắn tỷ đối cho phép; "
    "许用单位长度扭转角; 单位长度许用扭转角",
    "Allowable rotation": "Допускаемый угол поворота; Góc xoắn cho phép; Góc xoay cho phép; 许用扭转角",
    "Factor of safety": "Коэффициент запаса; Коэффициент запаса прочности; Hệ số an toàn; 安全因数; 安全系数",
    "Power": "Мощность; Công suất; 功率",
    "Speed": "Частота вращения; Число оборотов; Tốc độ quay; Số vòng quay; 转速",
    "Standard diameters": "Стандартные диаметры; Đường kính tiêu chuẩn; 标准直径",
    "Weight of steel per unit volume": "Удельный вес; Trọng lượng riêng; 重度; 容重",
}
_ANY_PROFILE = "Profile; Profile No.; Профиль; Номер профиля; № профиля; Số hiệu; Số hiệu thép; 型号; 型钢号"
_PROFILES = {
    "i-beam": "I-beam; I-beam No.; Двутавр; Двутавр №; Номер двутавра; № двутавра; Номер балки; № балки; "
    "Thép chữ I; Thép I; Chữ I; 工字钢; 工字钢型号; 工字钢号",
    "channel": "Channel; Channel No.; Швеллер; Швеллер №; Номер швеллера; № швеллера; "
    "Thép chữ C; Thép chữ U; Thép C; Thép U; 槽钢; 槽钢型号; 槽钢号",
    "angle": "Angle; Equal angle; Уголок; Уголок равнобокий; Равнобокий уголок; Уголок равнополочный; "
    "Равнополочный уголок; Размеры уголка; Thép góc; Thép góc đều cạnh; 角钢; 等边角钢; 角钢型号",
}


def profile_names(table: Table | None) -> tuple[str, ...]:
    """For a column that holds rows of this table."""
    if table is None or not table.shape:
        return ()
    return tuple(f"{_PROFILES[table.shape]}; {_ANY_PROFILE}".split("; "))


def given_names(label: str) -> tuple[str, ...]:
    """“Shear modulus of the core” has those of “Shear modulus”. A title that fits two givens is asked about."""
    for known, names in _NAMES.items():
        if label == known or label.startswith(tuple(f"{known} {word} " for word in ("of", "in", "on"))):
            return tuple(dict.fromkeys((known, *names.split("; "))))
    return ()
