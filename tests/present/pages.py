"""Reading the program's plots and reports."""

import base64
import shlex
import xml.etree.ElementTree as ET
from html.parser import HTMLParser

SVG = "{http://www.w3.org/2000/svg}"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data

    def pictures(self):
        start = "data:image/svg+xml;base64,"
        images = [link[len(start) :] for link in self.links if link.startswith(start)]
        return [base64.b64decode(image, validate=True) for image in images]


def words(svg):
    texts = ["".join(text.itertext()) for text in ET.fromstring(svg).iter(f"{SVG}text")]
    return " ".join(texts).replace("\u200b", "")


def draw(run, tmp_path, command):
    plot, report = tmp_path / "plot.svg", tmp_path / "report.html"
    done = run(*shlex.split(command), "--plot", str(plot), "--report", str(report))
    assert done.returncode == 0, done.stderr
    return plot.read_bytes(), Page(report)
