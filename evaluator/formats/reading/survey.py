"""Look through a zipped workbook for what calamine does not tell: its size, valueless cells and ODS's merged ones.

Calamine sets memory aside for the whole rectangle around a sheet's cells, and copies a shared or repeated text for
each cell that holds it, so both are measured first.
"""

import io
import re
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from xml.parsers import expat

from evaluator.model import limits
from evaluator.model.errors import InputError

Cell = tuple[int, int]  # row and column, from 0
_Attributes = dict[str, str]

_UNSAVED = "a formula whose value was not saved"
ERROR = "an error, such as #N/A"


@dataclass(slots=True)
class Survey:
    """Of one sheet. ``merges`` are by their first and last cells. ``text`` counts bytes, over all its cells."""

    rows: int = 0
    columns: int = 0
    text: int = 0
    valueless: dict[Cell, str] = field(default_factory=dict)
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)


def survey(data: bytes) -> dict[str, Survey]:
    """By sheet name. Raises InputError for a workbook beyond the limits."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
            raise InputError(f"unpacks to more than the limit of {limits.FILE_BYTES >> 20:,} MiB")
        for member in archive.infolist():
            with archive.open(member) as stream:  # a size that is understated fails its checksum here
                while stream.read(2**20):
                    pass
        paths = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "xl/workbook.bin" in paths:
            raise InputError("is a binary workbook (.xlsb), whose size cannot be checked; save it as .xlsx")
        surveys = _survey_ods(archive) if "content.xml" in paths else _survey_xlsx(archive, paths)
    check_size(surveys.values())
    return surveys


def check_size(sheets: Collection[Survey]) -> None:
    cells = sum(each.rows * each.columns for each in sheets)
    limits.check_count("cells, counting the empty ones among them,", cells, limits.TABLE_CELLS)
    if sum(each.text for each in sheets) > limits.TABLE_TEXT_BYTES:
        raise InputError(f"its cells hold more text than the limit of {limits.TABLE_TEXT_BYTES >> 20:,} MiB")


def _walk(
    archive: zipfile.ZipFile,
    path: str,
    opens: Callable[[str, _Attributes], None],
    text: Callable[[str], None] | None = None,
) -> None:
    """Call ``opens`` with each element. Its name and its attributes' names come without their prefixes."""

    def start(name: str, attributes: _Attributes) -> None:
        opens(name.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attributes.items()})

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = start, text
    with archive.open(path) as stream:
        parser.ParseFile(stream)


def _survey_xlsx(archive: zipfile.ZipFile, paths: dict[str, str]) -> dict[str, Survey]:
    found: list[tuple[str, _Attributes]] = []
    for path in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        _walk(archive, paths[path], lambda name, attributes: found.append((name, attributes)))
    targets = {each["Id"]: each["Target"].lower().lstrip("/") for name, each in found if name == "Relationship"}
    strings = _SharedStrings()
    for path in (paths[name] for name in paths if name.endswith("sharedstrings.xml")):
        _walk(archive, path, strings.opens, strings.text)
    surveys = {}
    for sheet in (each for name, each in found if name == "sheet"):
        scan = _XlsxSheet(strings.sizes)
        _walk(archive, paths["xl/" + targets[sheet["id"]].removeprefix("xl/")], scan.opens, scan.text)
        surveys[sheet["name"]] = scan.survey
    return surveys


class _SharedStrings:
    def __init__(self) -> None:
        self.sizes: list[int] = []

    def opens(self, name: str, _: _Attributes) -> None:
        if name == "si":
            self.sizes.append(0)

    def text(self, text: str) -> None:
        if self.sizes:
            self.sizes[-1] += len(text.encode())


class _XlsxSheet:
    def __init__(self, string_sizes: list[int]) -> None:
        self.survey, self._string_sizes = Survey(), string_sizes
        self._row = self._column = -1
        self._element = self._type = ""

    def opens(self, name: str, attributes: _Attributes) -> None:
        self._element = name
        if name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name == "c":
            self._column, self._type = self._column + 1, attributes.get("t", "")
            if reference := re.fullmatch(r"([A-Z]+)([0-9]+)", attributes.get("r", "").upper()):
                letters = enumerate(reversed(reference[1]))
                self._column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in letters) - 1
                self._row = int(reference[2]) - 1
        elif name in ("v", "f", "is"):
            self.survey.reach(self._row + 1, self._column + 1)
            if self._type == "e" or (name == "f" and self._type != "str"):
                self.survey.valueless[self._row, self._column] = ERROR if self._type == "e" else _UNSAVED

    def text(self, text: str) -> None:
        if self._element == "v" and self._type != "e" and text.strip():
            self.survey.valueless.pop((self._row, self._column), None)
            if self._type == "s" and text.strip().isdecimal() and int(text) < len(self._string_sizes):
                self.survey.text += self._string_sizes[int(text)]


def _survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    scan = _OdsBook()
    _walk(archive, "content.xml", scan.opens, scan.text)
    return scan.surveys


class _OdsBook:
    """Rows and cells state how often they repeat, so each has a first and a next number."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self._sheet = Survey()
        self._row = self._next_row = self._next_column = self._copies = 0

    def opens(self, name: str, attributes: _Attributes) -> None:
        if name == "table":
            self._sheet, self._next_row = self.surveys.setdefault(attributes.get("name", ""), Survey()), 0
        elif name == "table-row":
            self._row, self._next_column = self._next_row, 0
            self._next_row += int(attributes.get("number-rows-repeated", 1))
        elif name in ("table-cell", "covered-table-cell"):
            cell = self._row, self._next_column
            self._next_column += int(attributes.get("number-columns-repeated", 1))
            self._copies = (self._next_row - self._row) * (self._next_column - cell[1])
            self.text(attributes.get("string-value", ""))
            if any("value" in key or key == "formula" for key in attributes):
                self._sheet.reach(self._next_row, self._next_column)
            if attributes.get("value-type") == "error" or ("formula" in attributes and "value-type" not in attributes):
                self._sheet.valueless[cell] = ERROR if "value-type" in attributes else _UNSAVED
            if (spanned := int(attributes.get("number-rows-spanned", 1))) > 1:
                self._sheet.merges.append((cell, (self._row + spanned - 1, cell[1])))
        elif name == "s":  # a run of spaces
            self._sheet.text += self._copies * int(attributes.get("c", 1))

    def text(self, text: str) -> None:
        if not (text.isspace() and "\n" in text):  # which only lays out the XML
            self._sheet.text += self._copies * len(text.encode())
