"""`python -m wamik` is the `wamik` command."""

from wamik.cli.main import main

if __name__ == "__main__":
    main()
