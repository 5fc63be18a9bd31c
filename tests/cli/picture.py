"""Reads a figure as a reader does: words and their places from the PDF, colours from the PNG."""
import html
import math
import re
import subprocess
import zlib
from collections import namedtuple

Word = namedtuple("Word", "left top right bottom text")
DPI = 288


def value_of(text):
    text = re.sub(r"10\^", "1e", text.replace("−", "-")).replace("×1", "")
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", text) else None


def with_powers(words):
    """Joins each 10 to the exponent that follows it."""
    joined = []
    for word in words:
        last = joined[-1] if joined else None
        if last and last.text.endswith("10") and abs(word.left - last.right) < 1 and 1 < last.bottom - word.bottom < 6:
            joined[-1] = last._replace(right=word.right, text=f"{last.text}^{word.text}")
        else:
            joined.append(word)
    return joined


class Axis:
    """Where values lie, going by the tick labels alone. They must fit a linear, a log or a symlog scale."""

    def __init__(self, ticks):
        self.ticks = ticks
        symlogs = [lambda value, power=power: math.asinh(2 * value * 10 ** power) for power in range(6)]
        for self.stretch in (lambda value: value, lambda value: math.log(abs(value) or 1e-300), *symlogs):
            if self.stretch(ticks[0][1]) != self.stretch(ticks[-1][1]) and all(
                    abs(self.place(value) - at) < 0.7 for at, value in ticks):
                return
        raise AssertionError(f"the labels fit no scale: {ticks}")

    def place(self, value):
        (a, low), (b, high) = self.ticks[0], self.ticks[-1]
        return a + (b - a) * (self.stretch(value) - self.stretch(low)) / (self.stretch(high) - self.stretch(low))


def axes(words, line_of, place_of):
    """Each run of three or more rising numbers on one line, in the order of the page."""
    found = []
    for line in sorted({round(line_of(word)) for word in words}):
        members = [word for word in words if abs(line_of(word) - line) < 1]
        words = [word for word in words if word not in members]
        runs = []
        for word in sorted(members, key=place_of):
            if not runs or value_of(word.text) <= runs[-1][-1][1]:
                runs.append([])
            runs[-1].append((abs(place_of(word)), value_of(word.text)))
        found += [(line, Axis(run)) for run in sorted(runs) if len(run) >= 3]
    return found


class Picture:
    def __init__(self, case, command, *more):
        self.json = case.json(command, *more, "--dpi", DPI, "-o", "figure.png", "figure.pdf")
        self.width = case.png_size("figure.png")[0]
        self.rows = zlib.decompress(b"".join(body for kind, body in case.png_chunks("figure.png") if kind == b"IDAT"))
        boxes = subprocess.run(["pdftotext", "-raw", "-bbox", "figure.pdf", "-"], cwd=case.dir, check=True,
                               capture_output=True, encoding="utf-8").stdout
        pattern = r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>'
        self.words = with_powers(Word(*map(float, found[:4]), html.unescape(found[4]))
                                 for found in re.findall(pattern, boxes))
        self.text = " ".join(word.text for word in self.words).replace("\u00a0", " ")
        self.notes = case.png_text("figure.png")["Description"].replace("\u00a0", " ")
        self.find_axes()

    def find_axes(self):
        prose = [word for word in self.words if value_of(word.text) is None and word.bottom - word.top < 14]
        ticks = [word for word in self.words if value_of(word.text) is not None and not any(
            abs(other.bottom - word.bottom) < 4 and min(abs(other.left - word.right), abs(word.left - other.right)) < 4
            for other in prose)]

        def height(word):
            return 4.9 - word.bottom

        across = axes(ticks, lambda word: word.bottom, lambda word: (word.left + word.right) / 2)
        self.x = [axis for line, axis in across if line == across[-1][0]]
        ticks = [word for word in ticks if not any(abs(word.bottom - line) < 1 for line, _ in across)]
        edge = self.x[0].ticks[0][0]
        self.y = [axis for _, axis in axes([word for word in ticks if word.right < edge], lambda w: w.right, height)]
        bars = axes([word for word in ticks if word.left > self.x[-1].ticks[-1][0]], lambda word: word.left, height)
        self.bar_left, self.bar = bars[0] if bars else (None, None)

    def pixel(self, x, y):
        """The rows are stored unfiltered."""
        start = int(y * DPI / 72) * (3 * self.width + 1) + 1 + 3 * int(x * DPI / 72)
        return tuple(self.rows[start:start + 3])

    def at(self, x, y, column=0, row=0):
        return self.pixel(self.x[column].place(x), self.y[row].place(y))

    def around(self, x, y, column=0, row=0, reach=2.0):
        steps = [k / 4 for k in range(-round(4 * reach), round(4 * reach) + 1)]
        return {self.pixel(self.x[column].place(x) + dx, self.y[row].place(y) + dy) for dx in steps for dy in steps}

    def key(self, phrase):
        """The colour of the legend's sample before the first place where that phrase begins an entry."""
        for i, word in enumerate(self.words):
            following = " ".join(other.text for other in self.words[i:i + 16]).replace("\u00a0", " ")
            before = self.words[i - 1]
            starts = abs(before.bottom - word.bottom) > 5 or word.left - before.right > 10
            if starts and following.startswith(phrase) and word.top > self.y[-1].ticks[0][0]:
                size = word.bottom - word.top
                seen = [self.pixel(word.left - size * (0.9 + k / 30), word.bottom - 0.49 * size) for k in range(18)]
                inked = [colour for colour in seen if colour != (255, 255, 255)] or seen
                return max(inked, key=inked.count)
        raise AssertionError(f"the legend has no entry '{phrase}': {self.text}")

    def shade(self, value):
        """The colour bar's colours about that value."""
        return {self.pixel(self.bar_left - 11, self.bar.place(value) + k / 4) for k in range(-12, 13)}
