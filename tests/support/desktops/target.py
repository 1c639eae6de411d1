# SPDX-License-Identifier: GPL-2.0-only
"""A Qt program that fills the screen. It marks where it is pressed, and has a button."""

import sys

from PyQt5.QtCore import QRect, Qt
from PyQt5.QtGui import QColor, QPainter
from PyQt5.QtWidgets import QApplication, QPushButton, QWidget

from scene import BUTTON, CLICKED, CORNER, CORNER_SIZE, DOT, DOT_RADIUS, GROUND


class Target(QWidget):
    def __init__(self):
        super().__init__()
        self.dot = QRect()
        self.setCursor(Qt.BlankCursor)
        self.button = QPushButton("Tap", self)
        self.button.clicked.connect(lambda: self.colour_button(CLICKED))
        self.colour_button(BUTTON)

    def colour_button(self, colour):
        self.button.setStyleSheet(f"border: none; outline: none; background: #{colour:06x}")

    def resizeEvent(self, event):
        self.button.setGeometry(self.width() - 70, 10, 60, 40)

    def mousePressEvent(self, event):
        self.dot = QRect(event.pos(), event.pos()).adjusted(*[-DOT_RADIUS] * 2, *[DOT_RADIUS] * 2)
        self.update()

    def paintEvent(self, event):
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor(GROUND))
        painter.fillRect(0, 0, *CORNER_SIZE, QColor(CORNER))
        painter.fillRect(self.dot, QColor(DOT))


application = QApplication(sys.argv)
target = Target()
# An argument names the screen. The panel is the last.
screen = application.screens()[int(sys.argv[1]) if sys.argv[1:] else -1]
# X has no window manager here that would set the size.
target.setGeometry(screen.geometry())
target.showFullScreen()
application.exec()
