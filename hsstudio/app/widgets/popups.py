"""Right-click menus, and small forms that ask for a few numbers."""

from collections.abc import Callable, Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QMenu, QWidget

from hsstudio.app.widgets.basic import Field, Part, boxed, column, scaled, show_text, text_label
from solver.errors import InputError


class PopupMenu(QMenu):
    """A right-click menu, which deletes itself when it closes."""

    def __init__(self, parent: QWidget, title: str = "") -> None:
        super().__init__(title, parent)
        if not title:
            self.aboutToHide.connect(self.deleteLater)

    def offer(self, text: str, run: Callable[[], object], is_on: bool | None = None, is_possible: bool = True) -> None:
        """Add an item. With `is_on` it has a tick, or room for one."""
        action = self.addAction(text.replace("&", "&&"))
        assert action is not None
        action.setCheckable(is_on is not None)
        action.setChecked(bool(is_on))
        action.setEnabled(is_possible)
        action.triggered.connect(lambda: run())

    def submenu(self, title: str) -> "PopupMenu":
        """Add a submenu, and return it."""
        self.addMenu(menu := PopupMenu(self, title))
        return menu


class Form(QDialog):
    """A small dialog with a field for each text.

    `apply` gets the texts by their labels. If it raises an InputError, the form stays open and shows why.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        texts: Mapping[str, str],
        apply: Callable[[dict[str, str]], object],
        hint: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._apply = apply
        self.fields = {label: Field(label, hint or label) for label in texts}
        rows = QFormLayout()
        for label, field in self.fields.items():
            field.setText(texts[label])
            rows.addRow(text_label(label), field)
        self.error = text_label(tone="error", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        parts: tuple[Part, ...] = (
            rows,
            *([text_label(hint, "muted", wrap=True)] if hint else []),
        )
        self.setLayout(column(boxed(column(*parts, self.error, buttons, spacing=10), 12)))
        show_text(self.error, "")
        self.setMinimumWidth(scaled(340))
        next(iter(self.fields.values())).setFocus(Qt.FocusReason.TabFocusReason)

    def accept(self) -> None:
        """Apply the typed texts, and close unless they are refused."""
        try:
            self._apply({label: field.text().strip() for label, field in self.fields.items()})
        except InputError as error:
            show_text(self.error, str(error))
        else:
            super().accept()
