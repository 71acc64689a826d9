def fuzz() -> None:
    pass
