"""`python -m wamik_gui`."""

from wamik_gui.main import main

if __name__ == "__main__":
    main()
