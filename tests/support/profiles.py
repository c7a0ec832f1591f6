"""Small problems that read tables of profiles."""

from variants.problem_files.loading import load_problem

# The student is given a channel.
POST = """format = 1
id = "post"
title = "A post"
statement = "A post is the channel {channel.value}."
sign_rules = ["section"]

[tables.channels]
from = "gb-706-channels"

[givens]
F = { unit = "kN", range = { from = 100, to = 300, step = 1 } }
e = { unit = "cm", range = { from = 1, to = 5, step = 0.1 } }
channel = { label = "Channel", symbol = "", table = "channels", choices = ["16a", "18a", "20a", "22a"] }

[steps.sigma]
label = "Axial stress"
unit = "MPa"
formula = "F / channel.A"

[steps.sigma_b]
label = "Bending stress"
unit = "MPa"
formula = "F * e * channel.h / (2 * channel.I_x)"
"""

# The student chooses an I-beam.
JOIST = """format = 1
id = "joist"
title = "A joist"
statement = "Choose the I-beam."

[tables.beams]
from = "gost-8239"

[givens]
M = { unit = "kN*m", range = { from = 10, to = 90, step = 0.5 } }
Q = { unit = "kN", range = { from = 20, to = 90, step = 1 } }
sigma_allow = { unit = "MPa", default = 160 }

[steps.W_min]
label = "Required section modulus"
unit = "cm^3"
formula = "M / sigma_allow"

[steps.profile]
label = "I-beam"
symbol = ""
kind = "profile"
table = "beams"
formula = "next_row(W_min, beams.W_x)"

[steps.sigma]
label = "Normal stress"
unit = "MPa"
formula = "M / profile.W_x"

[steps.tau]
label = "Shear stress"
unit = "MPa"
formula = "Q * profile.S_x / (profile.I_x * profile.s)"
"""

OWN_BEAMS = """Номер балки;Масса 1 м, кг;h, мм;b, мм;d, мм;t, мм;F, см2;Jx, см4;Wx, см3;ix, см;Sx, см3
18;18,4;180;90;5,1;8,1;23,4;1290;143;7,42;81,4
18а;19,9;180;100;5,1;8,3;25,4;1430;159;7,51;89,8
20;21;200;100;5,2;8,4;26,8;1840;184;8,28;104
20а;22,7;200;110;5,2;8,6;28,9;2030;203;8,37;114
24;27,3;240;115;5,6;9,5;34,8;3460;289;9,97;163
30;36,5;300;135;6,5;10,2;46,5;7080;472;12,3;268
"""


def post(source=POST):
    return load_problem(source, "post.toml")


def joist(table="gost-8239"):
    return load_problem(JOIST.replace("gost-8239", table), "joist.toml")
