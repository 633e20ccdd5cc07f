"""The ranking board: cards go from "not ranked" into a list that runs from Highest to Lowest."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QGridLayout

from carfgui.tabs.judges.cards import Card, CardList, Spot
from carfgui.tabs.judges.entry import JudgeEntry
from carfgui.widgets.controls import STRETCH, action, button, row
from carfgui.widgets.text import label
from engine.judges.files import orders
from engine.judges.files.orders import Order

_SCROLL_MARGIN = 14
_KEYS_FOR_POOL = "Enter puts a card at the end of the list; = ties it with the last card there."
_KEYS_FOR_RANKED = "Ctrl+↑ and Ctrl+↓ move a card; = ties it with the one above; Delete takes it off."
_MOUSE = "Drag cards across, and drop one on another to tie them. Those left behind are omitted."


class Board(JudgeEntry):
    def __init__(self, *, shuffles: bool = False) -> None:
        super().__init__()
        self._shuffles = shuffles
        self._pointer = QPoint()
        self.pool = CardList("Not ranked", "")
        self.ranked = CardList("Ranked, highest first", "Drag cards here, or press Enter on one.")
        self._pool_title, self._top, self._bottom = (label(role="heading") for _ in range(3))
        self._hint = label(_MOUSE, "hint", wrap=True)
        self._ghost = label(role="warning")
        self._ghost.setParent(self)
        self._ghost.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._ghost.hide()
        self._scroller = QTimer(self, interval=90)
        self._scroller.timeout.connect(self._scroll_at_edge)

        self._key(self.pool, "Rank it last", self._append, "Return", "Enter", "Right")
        self._key(self.pool, "Tie it with the last", partial(self._append, tied=True), "=")
        self._key(self.ranked, "Move up", partial(self._change, partial(orders.moved, step=-1)), "Ctrl+Up")
        self._key(self.ranked, "Move down", partial(self._change, partial(orders.moved, step=1)), "Ctrl+Down")
        self._key(self.ranked, "Tie with the one above, or untie", partial(self._change, orders.tie_toggled), "=")
        self._key(self.ranked, "Take it off", partial(self._change, orders.without), "Del", "Backspace", "Left")
        self.reverse = action(self, "Reverse", self._reverse, "Ctrl+R", "For a list entered upside down (Ctrl+R).")
        for cards in (self.pool, self.ranked):
            cards.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            cards.dragged.connect(self._drag)
            cards.dropped.connect(self._drop)
        self.pool.doubleClicked.connect(lambda: self._append())
        self.ranked.doubleClicked.connect(lambda: self._change(orders.without))
        self._hint.setToolTip(f"{_KEYS_FOR_POOL}\n{_KEYS_FOR_RANKED}")
        if shuffles:
            self._hint.setText(f"{_MOUSE}\nOn the left, {_KEYS_FOR_POOL} On the right, {_KEYS_FOR_RANKED}")
        else:
            for cards, keys in ((self.pool, _KEYS_FOR_POOL), (self.ranked, _KEYS_FOR_RANKED)):
                cards.tabbed_to.connect(partial(self._hint.setText, keys))

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.addWidget(self._pool_title, 0, 0)
        grid.addWidget(self._top, 0, 1)
        grid.addWidget(self.pool, 1, 0)
        grid.addWidget(self.ranked, 1, 1)
        grid.addLayout(row(self._bottom, STRETCH, button(self.reverse)), 2, 1)
        grid.addWidget(self._hint, 3, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 1 + shuffles)
        grid.setColumnStretch(1, 2)
        self.setFocusProxy(self.pool)

    @property
    def order(self) -> Order:
        return self.roster.order(self.judge)

    def refresh(self) -> None:
        roster, order = self.roster, self.order
        uses = Counter(code for group in order for code in group)
        cards: list[Card] = []
        for group in order:
            rank = str(len(cards) + 1)
            for place, code in enumerate(group):
                is_wrong = uses[code] > 1 or not (code in roster.names or code in roster.excluded)
                ties = place > 0, place < len(group) - 1
                cards.append(Card(code, roster.label(code), "=" if place else rank, *ties, is_wrong))
        codes = self.shuffled(list(roster.names)) if self._shuffles else roster.names
        self.pool.when_empty = "Every item is ranked." if codes else "List the items first, on the Items page."
        self.pool.show_cards([Card(code, roster.label(code)) for code in codes if code not in uses])
        self.ranked.show_cards(cards)
        ends = {"mttl": (" (safest)", " (most at risk)"), "other": ("", "")}
        top, bottom = ends.get(roster.raw.get("ranked_by") or "other", (" (most at risk)", " (safest)"))
        self._pool_title.setText(f"Not ranked ({len(self.pool.cards)})")
        self._top.setText(f"▲ Highest{top}")
        self._bottom.setText(f"▼ Lowest{bottom}")
        self.reverse.setEnabled(len(order) > 1)

    def _key(self, cards: CardList, text: str, do: Callable[[], None], *keys: str) -> None:
        action(cards, text, do).setShortcuts(list(map(QKeySequence, keys)))

    def _report(self, order: Order, description: str = "change a ranking") -> None:
        if order != self.order:
            self.edited.emit(self.roster.with_order(self.judge, order, description))

    def _append(self, *, tied: bool = False) -> None:
        if (code := self.pool.code) is not None:
            self._report(orders.placed(self.order, code, len(self.order) - tied, tied=tied), "rank an item")
            self.ranked.choose(code)

    def _change(self, how: Callable[[Order, str], Order]) -> None:
        if (code := self.ranked.code) is not None:
            self._report(how(self.order, code))

    def _reverse(self) -> None:
        self._report(self.order[::-1], "reverse a ranking")

    def _landing(self, screen: QPoint) -> Spot | None:
        """Between two tied cards is as good as on one."""
        spot = self.ranked.spot_at(screen)
        if spot and self.ranked.cards:
            card = self.ranked.cards[spot.row]
            if card.tied_above if spot.side == "above" else card.tied_below:
                return Spot(spot.row, "on")
        return spot

    def _drag(self, code: str, screen: QPoint) -> None:
        self._pointer, spot = screen, self._landing(screen)
        self.ranked.mark(spot)
        ties = spot and spot.side == "on" and self.ranked.cards[spot.row].code != code
        self._ghost.setText(("Tie: " if ties else "") + self.roster.label(code))
        self._ghost.adjustSize()
        corner = self.mapFromGlobal(screen) + QPoint(12, 16)
        self._ghost.move(min(corner.x(), self.width() - self._ghost.width()), corner.y())
        self._ghost.raise_()
        self._ghost.show()
        if not self._scroller.isActive():
            self._scroller.start()

    def _scroll_at_edge(self) -> None:
        view, bar = self.ranked.viewport(), self.ranked.verticalScrollBar()
        point = view.mapFromGlobal(self._pointer)
        if 0 <= point.x() < view.width():
            bar.setValue(bar.value() + (point.y() > view.height() - _SCROLL_MARGIN) - (point.y() < _SCROLL_MARGIN))
            self.ranked.mark(self._landing(self._pointer))

    def _drop(self, code: str, screen: QPoint) -> None:
        """A card let go anywhere but on a list stays where it was."""
        self._scroller.stop()
        self._ghost.hide()
        self.ranked.mark(None)
        if spot := self._landing(screen):
            place = sum(not card.tied_above for card in self.ranked.cards[: spot.row + 1]) - (spot.side != "below")
            self._report(orders.placed(self.order, code, place, tied=spot.side == "on"), "rank an item")
            self.ranked.choose(code)
        elif self.pool.spot_at(screen):
            self._report(orders.without(self.order, code))
