"""The geometry of cross-sections."""

from grader.messages import Message
from grader.topic import CourseSetting, SettingOption, SignRule, Topic

SECOND_MOMENT = CourseSetting(
    "second_moment_symbol",
    Message("Symbol of the second moment of area"),
    {letter: SettingOption(Message.verbatim(letter), letter=letter) for letter in "IJ"},
    unit="m^4",
    within="(?<=^E)I",
)

TOPIC = Topic(
    sign_rules={
        "section": SignRule(
            (SECOND_MOMENT,),
            Message("The $x$ axis points right and the $y$ axis up. Angles are positive counterclockwise."),
        )
    },
)
