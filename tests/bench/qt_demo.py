# SPDX-License-Identifier: GPL-2.0-only
"""A Qt Widgets application to record: a list, a live chart and a form, on pages that slide.

As a program, it is a small window that is dragged by any of its points.
"""

import math
import random
import sys

from PyQt5.QtChart import QChart, QChartView, QLineSeries
from PyQt5.QtCore import QEasingCurve, QMargins, QPoint, QPropertyAnimation, QSize, Qt
from PyQt5.QtGui import QFont, QImage, QPainter
from PyQt5.QtWidgets import (QApplication, QCheckBox, QFormLayout, QHBoxLayout, QListWidget,
                             QListWidgetItem, QProgressBar, QSlider, QSpinBox, QStyle, QTabBar,
                             QVBoxLayout, QWidget)

from harness.picture import Picture

from .drawing import label

FRAME_MS = 16
SWIPE_MS, FLICK_MS, FLICK_PIXELS = 320, 640, 420
CHART_POINTS, CHART_FRAMES = 100, 40


def start():
    application = QApplication(sys.argv[:1])
    application.setStyle("Fusion")
    application.setFont(QFont("DejaVu Sans", 10))
    return application


def form(source, rows):
    page = QWidget()
    layout = QFormLayout(page)
    for row in range(rows):
        field = (QSpinBox(), QSlider(Qt.Horizontal), QProgressBar(), QCheckBox("Enabled"))[row % 4]
        if hasattr(field, "setValue"):
            field.setValue(source.randrange(100))
        field.setFocusPolicy(Qt.NoFocus)
        layout.addRow(label(source, 2), field)
    return page


class Demo(QWidget):
    def __init__(self, width, height):
        super().__init__()
        self.source = random.Random("qt")
        tabs, self.frame = QTabBar(), QWidget()
        for name in ("Jobs", "Settings", "Trend"):
            tabs.addTab(name)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(tabs)
        layout.addWidget(self.frame, 1)
        self.setFixedSize(width, height)
        self.show()

        self.pages = QWidget(self.frame)
        row = QHBoxLayout(self.pages)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for page in (self.make_list(), form(self.source, height // 40), self.make_chart()):
            page.setFixedSize(self.frame.size())
            row.addWidget(page)
        self.pages.show()

    def make_list(self):
        self.list = QListWidget()
        self.list.setVerticalScrollMode(QListWidget.ScrollPerPixel)
        self.list.setAlternatingRowColors(True)
        icons = (QStyle.SP_DirIcon, QStyle.SP_FileIcon, QStyle.SP_ComputerIcon,
                 QStyle.SP_MessageBoxWarning)
        for _ in range(60):
            item = QListWidgetItem(self.style().standardIcon(self.source.choice(icons)),
                                   label(self.source, self.width() // 90), self.list)
            item.setSizeHint(QSize(0, 36))
        return self.list

    def make_chart(self):
        self.series, self.chart, self.samples = QLineSeries(), QChart(), 0
        self.chart.addSeries(self.series)
        self.chart.createDefaultAxes()
        self.chart.legend().hide()
        self.chart.setMargins(QMargins())
        self.chart.axes(Qt.Vertical)[0].setRange(0, 100)
        for _ in range(CHART_POINTS):
            self.add_sample()
        view = QChartView(self.chart)
        view.setRenderHint(QPainter.Antialiasing)
        return view

    def add_sample(self):
        self.samples += 1
        self.series.append(self.samples,
                           50 + 30 * math.sin(self.samples / 9) + self.source.uniform(-8, 8))
        self.chart.axes(Qt.Horizontal)[0].setRange(self.samples - CHART_POINTS, self.samples)

    def picture(self):
        QApplication.processEvents()
        image = self.grab().toImage().convertToFormat(QImage.Format_RGB32)
        return Picture.from_bytes(image.width(), image.height(),
                                  image.constBits().asstring(image.sizeInBytes()), 4)

    def animated(self, target, name, end, duration):
        """One picture for each frame of the panel, however long the drawing takes."""
        animation = QPropertyAnimation(target, name, duration=duration, endValue=end,
                                       easingCurve=QEasingCurve(QEasingCurve.OutCubic))
        animation.start()
        animation.pause()
        for elapsed in range(FRAME_MS, duration + 1, FRAME_MS):
            animation.setCurrentTime(elapsed)
            yield self.picture()

    def swipe(self):
        yield self.picture()
        for left in (-self.width(), 0):
            yield from self.animated(self.pages, b"pos", QPoint(left, 0), SWIPE_MS)

    def flick(self):
        yield self.picture()
        yield from self.animated(self.list.verticalScrollBar(), b"value", FLICK_PIXELS, FLICK_MS)

    def trend(self):
        self.pages.move(-2 * self.width(), 0)
        for _ in range(CHART_FRAMES + 1):
            yield self.picture()
            self.add_sample()


class Dragged(QWidget):
    def __init__(self):
        super().__init__(windowTitle="Settings")
        page = form(random.Random("window"), 3)
        page.setAttribute(Qt.WA_TransparentForMouseEvents)
        QVBoxLayout(self).addWidget(page)
        self.setFixedSize(230, 120)

    def mousePressEvent(self, event):
        self.windowHandle().startSystemMove()


if __name__ == "__main__":
    program = start()
    window = Dragged()
    window.show()
    program.exec()
