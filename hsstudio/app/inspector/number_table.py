"""An editable table of numbers, for any number of rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import button, column, named, number_text, row, scaled
from hsstudio.formulas import parse_number
from hsstudio.scene.scene import Scene
from solver.arrays import Floats

_ROW_HEIGHT = 22
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget, headings: tuple[str, ...], enter: Callable[[int, int, str], bool]) -> None:
        super().__init__(parent)
        self.rows: Floats = np.empty((0, len(headings)))
        self._headings, self._enter = headings, enter

    def show_rows(self, rows: Floats) -> None:
        if len(rows) != len(self.rows):
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()
        elif rows is not self.rows and len(rows):
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, rows.shape[1] - 1))

    def rowCount(self, parent: QModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: QModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_heading = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._headings[section] if is_heading else None

    def flags(self, index: QModelIndex) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        value = float(self.rows[index.row(), index.column()])
        return {Qt.ItemDataRole.DisplayRole: number_text(value), Qt.ItemDataRole.EditRole: repr(value)}.get(role)  # type: ignore[call-overload]

    def setData(self, index: QModelIndex, value: Any, role: int = 0) -> bool:
        return self._enter(index.row(), index.column(), str(value))


class NumberGrid(QWidget):
    """A table of numbers with buttons to add and delete rows. `name` is what one row is called, such as "atom".

    `put(scene, rows)` returns the scene with the edited rows. `new_row(rows, index)` suggests a row to follow that one.
    """

    def __init__(
        self,
        session: Session,
        name: str,
        headings: tuple[str, ...],
        put: Callable[[Scene, Floats], Scene],
        new_row: Callable[[Floats, int], tuple[float, ...]],
    ) -> None:
        super().__init__()
        self._session, self._name, self._put, self._new_row = session, name, put, new_row
        self.model = _Model(self, headings, self._enter)
        self.view = named(QTableView(), f"Table of {name}s", "Double-click a number to change it.")
        self.view.setModel(self.model)
        self.view.setTabKeyNavigation(False)
        self.view.setWordWrap(False)
        self.view.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # A long number keeps its exponent.
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        across, down = self.view.horizontalHeader(), self.view.verticalHeader()
        assert across is not None and down is not None
        across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        across.setHighlightSections(False)
        down.hide()
        down.setDefaultSectionSize(scaled(_ROW_HEIGHT))
        self.add = button(f"Add {name}", f"Add one {name} after the selected row.", self._add)
        self.remove = named(
            button("Delete", "", self._remove),
            f"Delete {name}s",
            "Delete the selected rows, or else the last.",
        )
        self.setLayout(column(self.view, row(self.add, self.remove, None)))

    def show_rows(self, rows: Floats) -> None:
        self.model.show_rows(rows)
        for part in (self.view, self.remove):
            part.setVisible(len(rows) > 0)
        self.view.setFixedHeight(scaled(_ROW_HEIGHT * min(len(rows), 6) + 28))

    def _apply(self, rows: Callable[[], Floats]) -> bool:
        return self._session.edit(lambda scene: self._put(scene, rows()), self._name)

    def _enter(self, row_index: int, column_index: int, text: str) -> bool:
        def rows() -> Floats:
            changed = self.model.rows.copy()
            changed[row_index, column_index] = parse_number(text)
            return changed

        return self._apply(rows)

    def _selected(self) -> tuple[int, int]:
        selection = self.view.selectionModel()
        assert selection is not None
        ranges = [selection.selection()[k] for k in range(selection.selection().count())]
        last = len(self.model.rows) - 1
        return min((r.top() for r in ranges), default=last), max((r.bottom() for r in ranges), default=last)

    def _add(self) -> None:
        rows = self.model.rows
        self._apply(lambda: np.vstack((rows, self._new_row(rows, self._selected()[1]))))

    def _remove(self) -> None:
        first, last = self._selected()
        self._apply(lambda: np.delete(self.model.rows, slice(first, last + 1), axis=0))
