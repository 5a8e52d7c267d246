"""The last word of a build: what it read, where the measures stand, and what is missing."""

from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.common.sql_text import identifier

# A build that makes these tables has something to sum up.
SUMMARISED = {"main.input_files", "main.measures"}
DEMO = "the demo, since there is no data folder: real indices, simulated vendor files"

_INPUTS = """
    select format(
        '{:<9} {:>5} files {:>13} rows  {}{}{}',
        folder || '/', count(*), format('{:,}', coalesce(sum(row_count), 0)::bigint),
        string_agg(distinct layout, ', ' order by layout),
        if(bool_or(is_simulated), if(bool_and(is_simulated), ' (simulated)', ' (partly simulated)'), ''),
        if(sum(rejected_count) > 0, format('; {:,} rejected, see rejected_rows', sum(rejected_count)::bigint), '')
    )
    from main.input_files group by folder order by folder"""
SHOWN_WARNINGS = 5
_QUALITY = """
    select format('{} of {} checks warn', count(*) filter (not passed), count(*))
        || if(bool_and(passed), '', '; data_warnings ranks them all by their effect on results')
    from main.data_quality having count(*) > 0"""
_WARNINGS = f"""
    select format('{{}}. {{}}: {{}}, {{}}.', rank, replace(effect, '_', ' '), subject, observed)
        || e'\\n     ' || concat(path || ': ', remedy)
    from main.data_warnings where rank <= {SHOWN_WARNINGS} and effect not in ('old_results', 'none') order by rank"""
_EARLY_ENDS = """
    select format('{} series end early: ', sum(check_count))
        || string_agg(check_count || ' in ' || suite || '/', ', ' order by rank)
    from main.data_warnings where effect = 'old_results' having count(*) > 0"""
_UNUSED = """
    with files as (
        select
            remedy,
            path || ': ' || array_to_string(list(series order by series)[:6], ', ')
                || if(count(*) > 6, format(' and {} more', count(*) - 6), '') as line
        from main.unused_inputs group by remedy, path
    )
    select array_to_string(list(line order by line)[:10], e'\\n  ')
        || if(count(*) > 10, format(e'\\n  and {} more files; see unused_inputs', count(*) - 10), '')
        || e'\\n    ' || remedy
    from files group by remedy order by min(line)"""
# A day's value shows only when it is newer than every month's.
_LATEST = """(
    with measure_values as (
        select measure_id, value, status, last_day(month) as date, strftime(month, '%Y-%m') as period
        from main.measures_monthly
        union all
        select measure_id, value, status, date, date::varchar from main.measures_daily
    )
    from main.measures inner join measure_values using (measure_id)
    qualify row_number() over (partition by measure_id order by value is null, date desc, period) = 1
)"""
_VALUES = f"""
    select format('{{:<22}} {{:>10.4g}}  {{:<10}}  {{}}', measure_id, value, period, unit)
        || if(is_simulated, ' (SIMULATED)', '')
    from {_LATEST} where is_headline and value is not null order by measure_id"""
_HOLDINGS = """
    with latest as (
        select *, max(last_date) over (partition by portfolio_id) as newest_date
        from main.portfolio_holdings
        where status <> 'ok' or (portfolio_id, coalesce(date, 'infinity')) in (
            select portfolio_id, max(coalesce(date, 'infinity')) from main.portfolio_holdings group by all
        )
    )
    select distinct format('{} holds {}, ', portfolio_id, asset_id) || if(
        status = 'ok', format('whose prices end on {}. Its risk stops there.', last_date),
        'which is in neither prices/ nor returns/. It has no risk until you add that or correct the ticker.'
    )
    from latest where status <> 'ok' or last_date + 45 < greatest(newest_date, date) order by all"""
_UNMATCHED = """
    select format('{}.csv names the {} {}, which is in no input.', spec, kind, name)
        || coalesce(' Did you mean ' || nearest || '?', '')
    from intermediate.int_unmatched_specs order by all"""


def summary(connection: DuckDBPyConnection) -> str:
    """The summary of a warehouse. A section whose table has not been built is left out."""

    def lines(query: str) -> list[str]:
        try:
            return [line for (line,) in connection.sql(query).fetchall()]
        except CatalogException:
            return []

    source = lines(f"select any_value(if(is_demo, '{DEMO}', data_folder)) from raw.raw_files")
    sections = {
        f"Built from {''.join(source)}": lines(_INPUTS),
        "Data quality": lines(_QUALITY) + lines(_WARNINGS) + lines(_EARLY_ENDS),
        "Read but used by nothing": lines(_UNUSED),
        "Latest values": lines(_VALUES),
        "Measures without a value": lines(_by_status("measure_id", f"{_LATEST} where value is null")),
        "Sorts without a return": lines(_by_status("sort_id", "main.sorts where status <> 'ok'")),
        "Warning: holdings without prices": lines(_HOLDINGS),
        "Warning: spec rows that match nothing": lines(_UNMATCHED),
        "Empty tables": _empty_tables(connection),
    }
    return "\n".join("\n  ".join([f"\n{title}", *found]) for title, found in sections.items() if found)


def _by_status(name: str, rows: str) -> str:
    return f"""
        select format('{{:<22}} {{}}', status, array_to_string(list({name} order by {name})[:6], ', '))
            || if(count(*) > 6, format(' and {{}} more', count(*) - 6), '')
        from {rows} group by status order by status"""


def _empty_tables(connection: DuckDBPyConnection) -> list[str]:
    """A public table's `meta.needs` says which input fills it."""
    empty: dict[str, list[str]] = {}
    declared = "select needs, model from meta.models semi join meta.relations on model = relation where needs > ''"
    for needs, model in sorted(connection.sql(declared).fetchall()):
        schema, _, name = model.partition(".")
        if not connection.sql(f"select 1 from {identifier(schema)}.{identifier(name)} limit 1").fetchall():
            empty.setdefault(needs, []).append(name)
    return [f"Add {needs} to fill:\n    {', '.join(names)}" for needs, names in empty.items()]
