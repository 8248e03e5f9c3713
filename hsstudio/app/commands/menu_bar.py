"""Commands as menus, actions and keys."""

import sys

from PyQt6.QtCore import QKeyCombination, Qt
from PyQt6.QtGui import QAction, QKeyEvent, QKeySequence
from PyQt6.QtWidgets import QMenu, QMenuBar

from hsstudio.app.commands.command import Command, Menu
from hsstudio.app.widgets.basic import finish_typing
from hsstudio.app.widgets.keyboard import as_latin

_Modifier = Qt.KeyboardModifier


class MenuBar(QMenuBar):
    """The window's menus, made from the table of commands.

    Plain keys such as Space and the arrows are not shortcuts, which would be taken from a focused control.
    They reach `trigger_by_key` only when no control wants them.
    """

    def __init__(self, menus: list[Menu]) -> None:
        super().__init__()
        self.named: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._commands: dict[QAction, Command] = {}
        self._plain_keys: dict[str, QAction] = {}
        for menu in menus:
            self.addMenu(self._menu(menu))

    def refresh(self) -> None:
        """Bring each command's tick, text and enabled state up to date."""
        for action, command in self._commands.items():
            if command.is_on is not None:
                action.setChecked(command.is_on())
            if command.is_possible is not None:
                action.setEnabled(command.is_possible())
            if command.subject is not None:
                action.setText(_text(command, command.subject().replace("&", "&&")))

    def trigger_by_key(self, event: QKeyEvent) -> bool:
        """Run the command that has this plain key, and return whether there is one."""
        event = as_latin(event)
        modifiers = event.modifiers() & ~_Modifier.KeypadModifier
        # On some keyboards a sign such as ? or [ needs Shift or AltGr.
        is_sign = (
            len(event.text()) == 1 and event.text().isprintable() and not event.text().isalnum() and event.text() != " "
        )
        keys = event.text() if is_sign else QKeySequence(QKeyCombination(modifiers, Qt.Key(event.key()))).toString()
        if (action := self._plain_keys.get(keys)) is not None:
            action.trigger()
        return action is not None

    def key_list(self) -> list[tuple[str, str]]:
        """Return each shortcut with its command's name, for Help."""
        return [(_shown(c.keys), action.iconText()) for action, c in self._commands.items() if c.keys]

    def _menu(self, menu: Menu) -> QMenu:
        title, entries = menu
        made = self.menus[title.replace("&", "")] = QMenu(title, self)
        for entry in entries:
            if entry is None:
                made.addSeparator()
            elif isinstance(entry, Command):
                made.addAction(self._action(entry))
            else:
                made.addMenu(self._menu(entry))
        return made

    def _action(self, command: Command) -> QAction:
        action = self.named[command.name] = QAction(_text(command), self)
        self._commands[action] = command
        action.setIconText(command.text.replace("&", "").removesuffix("…"))
        action.setCheckable(command.is_on is not None)
        action.setStatusTip(command.tip)
        action.setToolTip(f"{command.tip.removesuffix('.')} ({_shown(command.keys)})" if command.keys else command.tip)
        keys = command.keys.split()
        if _is_plain(command):
            self._plain_keys |= dict.fromkeys(keys, action)
        else:
            action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: self._run(command))
        return action

    def _run(self, command: Command) -> None:
        finish_typing()
        command.run()
        if command.is_on is not None:  # Qt has ticked it, but the change may have been refused.
            self.refresh()


def _is_plain(command: Command) -> bool:
    first = command.keys.partition(" ")[0]
    return bool(first) and (
        not first.startswith(("Ctrl+", "F1", "F5", "Shift+F5")) or first.endswith(("Left", "Right"))
    )


def _text(command: Command, subject: str = "") -> str:
    # On macOS, a file dialog takes its keys for editing from the items with exactly these names.
    if sys.platform == "darwin" and command.text.replace("&", "") in ("Cut", "Copy", "Paste", "Select All"):
        return command.text
    text = f"{command.text} {subject}".strip()
    # macOS would turn the text after a tab into a real shortcut.
    pattern = "{}  ({})" if sys.platform == "darwin" else "{}\t{}"
    return pattern.format(text, _shown(command.keys)) if _is_plain(command) else text


def _shown(keys: str) -> str:
    return QKeySequence(keys.split()[0]).toString(QKeySequence.SequenceFormat.NativeText)
