"""The names that options take. `--help` reads them, so nothing heavy is imported here."""

ALGORITHMS = ("auto", "ifub", "difub", "exact-sum-sweep", "bounding-diameters", "hr", "textbook")
STARTS = ("4-sweep", "degree", "2-sweep-in", "2-sweep-out", "in-degree", "out-degree")
METHODS = ("sum-sweep", "2-sweep", "4-sweep", "sample", "lex-sweep", "tree")
COMPONENTS = ("all", "largest", "largest-strong")
CENTRALITIES = ("closeness", "harmonic")
RADIAL_SETS = ("giant", "all", "spanning")
