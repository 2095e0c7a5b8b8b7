"""Lining up the lab's forms."""

from PySide6.QtWidgets import QFormLayout

from wamik_gui.widgets.form import Form


def align(form: Form) -> None:
    """Have a form's fields start where those of the forms above and below it do."""
    layout, width = form.layout(), form.fontMetrics().horizontalAdvance("Evaluations ")
    assert isinstance(layout, QFormLayout)
    for name in form.names:
        if title := layout.labelForField(form[name]):
            title.setMinimumWidth(width)
