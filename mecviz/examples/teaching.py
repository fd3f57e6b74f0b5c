"""The classes of the paper's Figure 1, and tiny ones that each show one idea."""

from mecviz.examples.entry import BuiltInExample

TEACHING = {
    "paper-1": BuiltInExample(
        "Paper, MEC 1",
        "Figure 1 of Sharma (UAI 2023): two undirected components, whose counts multiply.",
        """
        a  60  60 -- b -> c
        b  60 215 -> c
        c 180 137.5
        d 310 137.5 -- e f -> c
        e 430  60 -- f
        f 430 215
        """,
    ),
    "paper-2": BuiltInExample(
        "Paper, MEC 2",
        "Figure 1 of Sharma (UAI 2023): one component of three maximal cliques.",
        """
        1  60  60 -- 2 3 4
        2  60 215 -- 3 4
        3 188  60 -- 4 5 6
        4 188 215 -- 5 6
        5 316 215 -- 6 7
        6 316  60 -- 7
        7 438 137.5
        """,
    ),
    "coffee": BuiltInExample(
        "Coffee",
        "A made-up class whose DAGs disagree on whether coffee affects focus.",
        """
        stress 160  60 -- coffee sleep
        coffee  60 200 -- sleep
        sleep  260 200 -- focus
        focus  450 200
        """,
    ),
    "chain": BuiltInExample(
        "Chain",
        "Any node may be the source, but the two arrows may not meet at b.",
        """
        a  60 60 -- b
        b 200 60 -- c
        c 340 60
        """,
    ),
    "collider": BuiltInExample(
        "Collider",
        "The chain's skeleton with both arrows into b: a class of one DAG.",
        """
        a  60  60 -> b
        b 170 180
        c 280  60 -> b
        """,
    ),
    "triangle": BuiltInExample(
        "Triangle",
        "A clique has one DAG for each order of its nodes.",
        """
        a 150  60 -- b c
        b  60 216 -- c
        c 240 216
        """,
    ),
    "diamond": BuiltInExample(
        "Diamond",
        "Two triangles that share an edge: the DAGs that start with b and c must count only once.",
        """
        a  60 145 -- b c
        b 205  60 -- c d
        c 205 230 -- d
        d 350 145
        """,
    ),
    "star": BuiltInExample(
        "Star",
        "At most one arrow may point to the centre, so one such arrow settles every edge.",
        """
        a 174 180 -- b c d e f
        b 174  60
        c 288 143
        d 245 277
        e 103 277
        f  60 143
        """,
    ),
    "sprinkler": BuiltInExample(
        "Sprinkler",
        "Two causes of wet grass: the collider fixes three arrows and leaves the other two open.",
        """
        season     60 140 -> sprinkler rain
        sprinkler 170  60 -> wet
        rain      170 220 -> wet
        wet       280 140 -> slippery
        slippery  410 140
        """,
    ),
    "prefixes": BuiltInExample(
        "Nested prefixes",
        "The last clique has two forbidden prefixes, one inside the other.",
        """
        a  60  70 -- b c
        b  60 230 -- c
        c 195 150 -- d e f
        d 305  60 -- e
        e 415 150 -- f
        f 305 240
        """,
    ),
}
