"""Turn a block of text cells into typed rows: explicit casts, with the reason for each row that fails one."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.common.sql_text import identifier, literal
from tailhouse.readers.files.dates import FIRST_YEAR, LAST_YEAR, ORDERS, parse_dates, today, without_doubtful_numbers
from tailhouse.readers.files.header import single_spaced
from tailhouse.readers.files.limits import MAX_NUMBER
from tailhouse.readers.files.numbers import MISSING, SPACES, decimal_mark, number_sql, own_mark
from tailhouse.readers.files.sheets import HEAD_ROWS, Cells, registered
from tailhouse.readers.files.time_zones import local_days
from tailhouse.readers.layout import Block, Kind, Layout

SQL_TYPES = {
    Kind.TEXT: "varchar",
    Kind.DATE: "date",
    Kind.INTEGER: "bigint",
    Kind.NUMBER: "double",
    Kind.AS_PUBLISHED: "double",
}
KIND_NAMES = {Kind.DATE: "a date", Kind.INTEGER: "a whole number"}
# Texts that name something, and so must not differ by white space alone. An option's padded symbol is not among them.
NAMES = ("ticker", "member", "name", "series_id", "portfolio")
PADDING = " \t\u00a0"
IN_THE_FUTURE = "date is in the future"
# A code in digits that a program took for a number: 0.0, or 2,000,047.
FORMATTED_CODE = rf"\d+[.,]00?|\d{{1,3}}([.,{SPACES}]\d{{3}}){{2,}}"
# Spellings that DuckDB casts by itself. A long file that starts with one is held to it, which saves a pass.
DIRECT_DATES = {
    r"\d{4}-\d\d-\d\d": "try_cast({0} as date)",
    r"\d{8}": "case when strlen({0}) >= 8 then try_strptime({0}, '%Y%m%d')::date end",
}


@contextmanager
def typed_rows(session: DuckDBPyConnection, layout: Layout, block: Block) -> Iterator[str]:
    """SQL for the block's raw columns, `rejection` and `rejected_text`."""
    with block.sheet.cells(session, block.header) as cells, ExitStack() as stack:
        yield _Caster(session, layout, block, cells, stack).sql()


def given_columns(layout: Layout, block: Block) -> dict[str, Kind]:
    """The raw columns that the block fills."""
    given = {*block.positions, *block.constants, *((block.wide.label, block.wide.value) if block.wide else ())}
    return {name: kind for name, kind in layout.table.columns.items() if name in given}


class _Caster:
    def __init__(
        self, session: DuckDBPyConnection, layout: Layout, block: Block, cells: Cells, stack: ExitStack
    ) -> None:
        self.session, self.layout, self.block, self.cells, self.stack = session, layout, block, cells, stack
        self.places = {name: (at,) if isinstance(at, int) else at for name, at in block.positions.items()}
        self.kinds = given_columns(layout, block)

    def sql(self) -> str:
        picked = self._without_missing(self._picked())
        dates, joins = self._dates(picked)
        numeric = [name for name, kind in self.kinds.items() if kind not in (Kind.TEXT, Kind.DATE)]
        places = [place for name in numeric if name not in self.block.constants for place in self._places_of(name)]
        mark = decimal_mark(self.block.sheet, self.block.header, places)
        casts = [f"{dates.get(name) or self._cast(name, mark)} as {_value(name)}" for name in self.kinds]
        checks = [("malformed is not null", "malformed", "line"), *self._checks()]
        return f"""
            select {", ".join(f"{self._final(name)} as {identifier(name)}" for name in self.kinds)},
                case {" ".join(f"when {failed} then {reason}" for failed, reason, _ in checks)} end as rejection,
                case when rejection is not null then
                    left(case {" ".join(f"when {failed} then {shown}" for failed, _, shown in checks)} end, 200)
                end as rejected_text
            from (select picked.*, {", ".join(casts)} from ({picked}) as picked {joins})"""

    def _picked(self) -> str:
        """The cells of each raw column, before any cast. Blank rows are passed over."""
        block, width = self.block, len(self.block.header.labels)
        columns = {name: literal(text) + "::varchar" for name, text in block.constants.items()}
        for name, places in self.places.items():
            cells = [self._cell(place) for place in places]
            columns[name] = f"c{places[0]}" if self._is_typed(name) else " || '-' || ".join(cells)
        for name, (pattern, replacement) in block.rewrites.items():
            columns[name] = f"regexp_replace({columns[name]}, {literal(pattern)}, {literal(replacement)})"
        if block.wide:
            labels = (literal(single_spaced(label)) for label in block.wide.labels.values())
            columns[block.wide.label] = f"unnest([{', '.join(labels)}])"
            columns[block.wide.value] = f"unnest([{', '.join(map(self._cell, block.wide.labels))}])"
        used = sorted({*(place for places in self.places.values() for place in places), *self._wide_places()})
        malformed = "null::varchar"
        if not self.cells.types:
            malformed = f"""case when c{width - 1} is null then 'the row has fewer cells than the header'
                when trim(c{width}) <> '' then 'the row has more cells than the header' end"""
        # The first cell nearly always settles it. A test of each cell would take long to plan in a wide file.
        joined = ", ".join(f"c{place}" for place in used)
        has_text = f"if({_starts_visibly(f'c{used[0]}')}, true, trim(concat({joined})) <> '')"
        if self.cells.types:
            has_text = ", ".join(f"if(c{place} is not null, true, null)" for place in used)
        line = f"concat_ws(', ', {', '.join(f'c{place}' for place in used[:8])})"
        return f"""
            select {", ".join(f"{sql} as {_cell(name)}" for name, sql in columns.items())},
                {malformed} as malformed, case when malformed is not null then {line} end as line
            from ({self.cells.sql}) where coalesce({has_text}, false)"""

    def _without_missing(self, picked: str) -> str:
        """The same cells, with the block's codes for a missing number made null."""
        kinds = {name: kind for name, kind in self.kinds.items() if name not in self.block.constants}
        numbers = [_cell(name) for name, kind in kinds.items() if kind in (Kind.NUMBER, Kind.AS_PUBLISHED)]
        if not self.block.missing or not numbers:
            return picked
        words = ", ".join(literal(code.lower()) for code in self.block.missing)
        figures = ", ".join(f"try_cast({literal(code)} as double)" for code in self.block.missing)
        cells = (
            f"""if(lower(trim({cell}::varchar)) in ({words})
                or try_cast(replace({cell}::varchar, ',', '.') as double) in ({figures}), null, {cell}) as {cell}"""
            for cell in numbers
        )
        return f"select * replace ({', '.join(cells)}) from ({picked})"

    def _cell(self, place: int) -> str:
        return f"c{place}::varchar" if self.cells.types else f"c{place}"

    def _wide_places(self) -> list[int]:
        return list(self.block.wide.labels) if self.block.wide else []

    def _is_typed(self, name: str) -> bool:
        """Whether Parquet already holds the column in a type of its kind."""
        if not self.cells.types or len(self.places.get(name, ())) != 1 or self.kinds[name] is Kind.TEXT:
            return False
        stored = self.cells.types[self.places[name][0]]
        if self.kinds[name] is Kind.DATE:
            return bool(pa.types.is_date(stored))
        return bool(pa.types.is_integer(stored) or pa.types.is_float64(stored) or pa.types.is_decimal(stored))

    def _sample(self, name: str) -> list[str]:
        if name in self.block.constants:
            return [self.block.constants[name] or ""]
        rows = self.block.sheet.head[self.block.header.row + 1 :]
        return [row[place] for row in rows for place in self._places_of(name) if place < len(row) and row[place]]

    def _places_of(self, name: str) -> Sequence[int]:
        return self.places.get(name) or self._wide_places()

    def _dates(self, picked: str) -> tuple[dict[str, str], str]:
        """SQL for each date column, and the joins that look up the spellings that Python had to parse."""
        casts: dict[str, str] = {}
        spelled: list[str] = []
        for name in (name for name, kind in self.kinds.items() if kind is Kind.DATE):
            sample = self._sample(name)
            direct = [sql for form, sql in DIRECT_DATES.items() if all(map(re.compile(form).fullmatch, sample))]
            if self._is_typed(name):
                casts[name] = _cell(name)
            elif direct and len(sample) > HEAD_ROWS / 2:
                casts[name] = direct[0].format(_cell(name))
            else:
                casts[name] = f"dates_{len(spelled)}.date"
                spelled.append(name)
        if not spelled:
            return casts, ""
        listed = ", ".join(map(_cell, spelled))
        distinct = f"select distinct unnest([{listed}]) from (select distinct {listed} from ({picked}))"
        texts = [text for (text,) in self.session.sql(distinct).fetchall() if text]
        stated = next((order for order in ORDERS if self.block.sheet.says(order)), None)
        parsed = without_doubtful_numbers(parse_dates(texts, stated, self.layout.date_order))
        if spelled == ["date"] and "expiry" not in self.kinds:
            parsed = local_days(parsed, self.block.sheet.declared.time_zone)
        lookup = pa.table({"text": pa.array(parsed, pa.string()), "date": pa.array(parsed.values(), pa.date32())})
        table = self.stack.enter_context(registered(self.session, lookup))
        joins = (f"left join {table} as dates_{i} on {_cell(name)} = dates_{i}.text" for i, name in enumerate(spelled))
        return casts, " ".join(joins)

    def _cast(self, name: str, mark: str) -> str:
        if self.kinds[name] is Kind.TEXT:
            return self._text(name)
        number = self._number(name, mark)
        if (scale := self.block.scales.get(name, 1)) == 1:
            return number
        # A percent sign states the cell's own unit.
        is_signed = f"contains({_cell(name)}::varchar, '%')"
        return f"({number}) * if({is_signed}, 1, {scale.numerator}) / if({is_signed}, 1, {scale.denominator})"

    def _number(self, name: str, mark: str) -> str:
        if self._is_typed(name):
            return f"{_cell(name)}::double"
        mark = own_mark(self.block.constants.get(name) or "") or mark
        keeps_percent = self.kinds[name] is Kind.AS_PUBLISHED and not self.layout.is_in_decimals
        return number_sql(_cell(name), mark, 1 if keeps_percent else 0.01)

    def _text(self, name: str) -> str:
        is_name = name in NAMES or (name == "symbol" and "ticker" not in self.layout.table.columns)
        cell = _cell(name)
        if name in self.block.constants:
            constant = (self.block.constants[name] or "").strip(PADDING)
            return f"{literal((single_spaced(constant) if is_name else constant) or None)}::varchar"
        if name not in self.places:
            return f"nullif({cell}, '')"
        # Only a name with a space or a letter beyond ASCII is worth a regular expression.
        plain, is_plain = cell, f"strlen({cell}) = length({cell}) and not contains({cell}, ' ')"
        if is_name:
            cell = f"if({is_plain}, {cell}, regexp_replace({cell}, '[\\s\\p{{Z}}]+', ' ', 'g'))"
        # `trim` decodes the whole text, and few cells need it.
        is_padded = " or ".join(f"ends_with({plain}, '{space}')" for space in PADDING)
        is_tidy = f"{_starts_visibly(plain)} and not ({is_padded})" + f" and {is_plain}" * is_name
        text = f"if({is_tidy}, {plain}, nullif(trim({cell}, '{PADDING}'), ''))"
        is_float = self.cells.types and pa.types.is_floating(self.cells.types[self.places[name][0]])
        if is_float or any(map(re.compile(FORMATTED_CODE).fullmatch, self._sample(name))):
            digits = f"regexp_replace({text}, '[.,]00?$|[^0-9]', '', 'g')"
            return f"if(regexp_full_match({text}, {literal(FORMATTED_CODE)}), {digits}, {text})"
        return text

    def _final(self, name: str) -> str:
        value = _value(name)
        match self.kinds[name]:
            case Kind.TEXT:
                return value
            case Kind.DATE:
                return f"case when {value} between '{FIRST_YEAR}-01-01' and '{LAST_YEAR}-12-31' then {value} end"
            case Kind.INTEGER:
                return f"case when {value} = trunc({value}) and abs({value}) < 1e15 then {value}::bigint end"
            case _:
                return f"case when isfinite({value}) then {value} end"

    def _checks(self) -> Iterator[tuple[str, str, str]]:
        """For each way that a row can fail: the condition, the reason and the text to show."""
        for name, kind in self.kinds.items():
            text = f"{_cell(name)}::varchar"
            is_null = f"({self._final(name)}) is null"
            if kind is not Kind.TEXT:
                codes = ", ".join(
                    literal(code.lower()) for code in (*MISSING, *self.layout.missing_codes.get(name, ()))
                )
                is_bad = f"case when {is_null} and {text} <> '' then lower(trim({text})) not in ({codes}) end"
                yield is_bad, literal(f"{name} is not {KIND_NAMES.get(kind, 'a number')}"), text
            if kind in (Kind.NUMBER, Kind.AS_PUBLISHED):
                yield (
                    f"abs({self._final(name)}) >= {MAX_NUMBER}",
                    literal(f"{name} is {MAX_NUMBER:g} or more in size"),
                    text,
                )
            if name in self.layout.table.required:
                row = f"concat_ws(', ', {', '.join(map(_cell, self.kinds))})"
                yield is_null, literal(f"{name} is missing"), row
        if "date" in self.kinds:
            yield f"{_value('date')} > date '{today()}'", literal(IN_THE_FUTURE), f"{_cell('date')}::varchar"


def _starts_visibly(cell: str) -> str:
    return f"{cell} between '!' and '~'"


def _cell(name: str) -> str:
    return identifier(f"cell_{name}")


def _value(name: str) -> str:
    return identifier(f"value_{name}")
