"""Finishing touches to the lab's layouts."""

from PySide6.QtWidgets import QBoxLayout, QFormLayout, QWidget

from wamik_gui.widgets.form import Form


def align(form: Form) -> None:
    """Have a form's fields start where those of the forms above and below it do."""
    layout, width = form.layout(), form.fontMetrics().horizontalAdvance("Evaluations ")
    assert isinstance(layout, QFormLayout)
    for name in form.names:
        if title := layout.labelForField(form[name]):
            title.setMinimumWidth(width)


def share_out(box: QWidget, *shares: int) -> QWidget:
    """Give the parts of a row or a column their shares of the spare room."""
    layout = box.layout()
    assert isinstance(layout, QBoxLayout)
    for place, share in enumerate(shares):
        layout.setStretch(place, share)
    return box
