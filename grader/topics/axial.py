"""Tension and compression of bars."""

from grader.messages import Message
from grader.topic import CourseSetting, SettingOption, SignRule, Topic

_NORMAL_FORCE = CourseSetting(
    "normal_force_symbol",
    Message("Symbol of the normal force"),
    {
        "N": SettingOption(Message.verbatim("N"), letter="N"),
        "FN": SettingOption(Message("F with the subscript N"), letter="F_N"),
    },
    unit="N",
)

TOPIC = Topic(
    sign_rules={
        "axial": SignRule((_NORMAL_FORCE,), Message("Tension and lengthening are positive.")),
        "bar": SignRule(note=Message("Reactions and displacements are positive to the right.")),
    },
)
