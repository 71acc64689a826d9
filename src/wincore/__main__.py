"""`python -m wincore`."""

from wincore._cli.main import main

if __name__ == "__main__":
    main()
