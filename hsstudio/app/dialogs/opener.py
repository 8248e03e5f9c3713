"""Opens each dialog on first use, which keeps their imports out of the start."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QWidget

from hsstudio.app.documents.documents import Documents
from hsstudio.app.session import Session
from hsstudio.app.widgets.prompts import confirms

if TYPE_CHECKING:
    from hsstudio.app.dialogs.checks import ChecksDialog
    from hsstudio.app.dialogs.export import ExportDialog
    from hsstudio.app.dialogs.gallery import Gallery
    from hsstudio.app.dialogs.help import HelpDialog
    from hsstudio.app.dialogs.lab import LabDialog


class Dialogs:
    """Makes each of the window's dialogs on first use, and shows it."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        documents: Documents,
        keys: Callable[[], Iterable[tuple[str, str]]],
    ) -> None:
        self._parent, self._session, self._documents, self._keys = parent, session, documents, keys
        self.export: ExportDialog | None = None
        self.lab: LabDialog | None = None
        self.checks: ChecksDialog | None = None
        self.gallery: Gallery | None = None
        self.help: HelpDialog | None = None

    def show_export(self, ending: str | None = None) -> None:
        """Show the export dialog, set to the format with this ending if one is given."""
        from hsstudio.app.dialogs.export import ExportDialog

        if self.export is None:
            self.export = ExportDialog(self._parent, self._session, self._documents.stem)
            self.export.rejected.connect(self._parent.activateWindow)
            self.export.status_message.connect(self._documents.status_message)
        self.export.open_for(ending)

    def show_lab(self) -> None:
        """Show the convergence lab."""
        from hsstudio.app.dialogs.lab import LabDialog

        self.lab = self.lab or LabDialog(self._parent, self._session)
        self.lab.open_for(self._documents.stem())

    def show_checks(self) -> None:
        """Check the scene against the theory, and show the report."""
        from hsstudio.app.dialogs.checks import ChecksDialog

        self.checks = self.checks or ChecksDialog(self._parent, self._session)
        self.checks.check()

    def show_gallery(self) -> None:
        """Show the gallery of lessons and presets."""
        from hsstudio.app.dialogs.gallery import Gallery

        if self.gallery is None:
            self.gallery = Gallery(self._parent)
            self.gallery.chosen.connect(self._documents.open)
        self.gallery.show()
        self.gallery.raise_()

    def show_help(self, page: int) -> None:
        """Show Help at this tab, counted from 0."""
        from hsstudio.app.dialogs.help import HelpDialog

        self.help = self.help or HelpDialog(self._parent, self._session, self._keys())
        self.help.tabs.setCurrentIndex(page)
        self.help.show()
        self.help.raise_()

    def may_quit(self) -> bool:
        """Return whether the program may quit. If an export is running, the user is asked."""
        if self.export is None or self.export.process is None:
            return True
        return confirms(self._parent, f"{self.export.process.path.name} is still being exported. Stop it and quit?")

    def shut_down(self) -> None:
        """Stop the dialogs' background work, and hide them."""
        for busy in (self.export, self.lab, self.checks):
            if busy is not None:
                busy.shut_down()
        for dialog in (self.export, self.lab, self.checks, self.gallery, self.help):
            if dialog is not None:
                dialog.hide()
