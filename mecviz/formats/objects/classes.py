"""Which library's class an object is of, told without importing that library.

Objects are known by their classes and never by their attributes. One that only looks like a graph or a
table may mean something else by them, and would be misread in silence.
"""


def is_of(source: object, library: str, *names: str) -> bool:
    """Whether `source` is of one of the library's classes with these names, or of a subclass.

    With no names, any class of the library counts.
    """
    return any(name in names or not names for name in class_names(source, library))


def class_names(source: object, library: str) -> list[str]:
    """The names of the library's classes that `source` is an instance of, the most special first."""
    return [kind.__name__ for kind in type(source).__mro__ if _library_of(kind) == library]


def described(source: object) -> str:
    """The name of its class for a message, such as `Graph (igraph)`."""
    kind = type(source)
    library = _library_of(kind)
    return kind.__name__ if library in ("builtins", "__main__") else f"{kind.__name__} ({library})"


def _library_of(kind: type) -> str:
    return str(kind.__module__).partition(".")[0].lower()  # pyagrum was once pyAgrum
