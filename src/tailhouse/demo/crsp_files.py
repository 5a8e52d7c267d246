"""Write a simulated market as CRSP's legacy or CIZ tables, with each format's quirks."""

from pathlib import Path

import duckdb

from tailhouse.common.sql_text import literal
from tailhouse.demo.stock_market import Market

MONTHLY_ROWS = """
    select permno, max(date) as date, arg_max(price, date) as price, false as is_midpoint, false as is_repeated,
        if(count(ret) = count(*), round(product(1 + ret order by date) - 1, 6), null) as ret
    from daily_rows group by permno, date_trunc('month', date)"""
# A monthly file dates every row by the month's last trading day, even that of a stock that left before it.
MONTH_ENDS = "select date_trunc('month', date) as month, max(date) as month_end from daily_rows group by 1"

LEGACY = {
    "{f}sf": """
        select permno as PERMNO, strftime(period_end, '%Y%m%d') as date, if(is_midpoint, -price, price) as PRC,
            coalesce(ret::varchar, 'C') as RET, shares as SHROUT
        from (from periods union all from periods where is_repeated)""",
    "{f}senames": """
        select permno, first_date as namedt, last_date as nameendt, if(is_common, 11, 73) as shrcd,
            exchange as exchcd, sic as siccd
        from stocks""",
    "{f}sedelist": """
        select permno, last_date as dlstdt,
            case fate when 'listed' then 100 when 'merged' then 233 else 552 end as dlstcd,
            coalesce(delisting_return::varchar, if(fate = 'listed', 'A', 'S')) as dlret
        from stocks""",
    "{f}si": """
        select period_end as date, round(avg(ret order by permno), 6) as ewretd from periods group by 1 order by 1""",
}
CIZ_PRICES = {
    "daily": """
        select permno, date as dlycaldt, ret as dlyret, price as dlyprc, if(is_midpoint, 'BA', 'TR') as dlyprcflg,
            'N' as dlydelflg, shares as shrout
        from (from periods union all from periods where is_repeated)
        union all
        select permno, next_date, delisting_return, 0, 'DA', 'Y', shares from stocks
        where fate <> 'listed' and last_date >= (select min(date) from periods)""",
    "monthly": """
        select permno, period_end as mthcaldt, price as mthprc, shares as shrout,
            if(fate = 'listed' or date < last_date, 'N', if(delisting_return is null, 'M', 'A')) as mthdelflg,
            if(mthdelflg = 'A', (1 + coalesce(ret, 0)) * (1 + delisting_return) - 1, ret) as mthret
        from periods""",
}
CIZ = {
    "stksecurityinfohist": """
        select permno, first_date as secinfostartdt, last_date as secinfoenddt, 'NS' as sharetype,
            if(is_common, 'EQTY', 'FUND') as securitytype, if(is_common, 'COM', 'ETF') as securitysubtype,
            'Y' as usincflg, 'CORP' as issuertype, ['N', 'A', 'Q'][exchange] as primaryexch, 'RW' as conditionaltype,
            'A' as tradingstatusflg, sic as siccd
        from stocks
        union all
        select permno, next_date, next_date, 'N/A', null, 'UNK', 'N', null, 'X', 'N/A', 'D', 0
        from stocks where fate <> 'listed'""",
    "stkdelists": """
        select permno, last_date as delistingdt, delisting_return as delret,
            if(fate = 'merged', 'MER', 'GDR') as delactiontype, if(fate = 'merged', 'UNAV', 'LP') as delreasontype
        from stocks where fate <> 'listed'""",
}


def write_legacy(market: Market, folder: Path, frequency: str = "daily", until: str = "2200-01-01") -> None:
    """Write `dsf`, `dsenames`, `dsedelist` and `dsi`, or the monthly tables, with prices through `until`."""
    tables = {name.format(f=frequency[0]): query for name, query in LEGACY.items()}
    _write(market, folder, frequency, f"date <= {literal(until)}", tables)


def write_ciz(market: Market, folder: Path, frequency: str = "daily", since: str = "1700-01-01") -> None:
    """Write `dsf_v2` or `msf_v2` with prices from `since`, and `stksecurityinfohist` and `stkdelists`."""
    _write(
        market, folder, frequency, f"date >= {literal(since)}", {f"{frequency[0]}sf_v2": CIZ_PRICES[frequency], **CIZ}
    )


def _write(market: Market, folder: Path, frequency: str, span: str, tables: dict[str, str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with duckdb.connect(config={"threads": 1}) as session:
        session.register("market_rows", market.rows)
        session.register("market_stocks", market.stocks)
        periods = "select *, date as period_end from daily_rows"
        if frequency == "monthly":
            periods = f"""select monthly.*, month_end as period_end
                from ({MONTHLY_ROWS}) as monthly join ({MONTH_ENDS}) on date_trunc('month', date) = month"""
        session.execute(f"""
            create view daily_rows as select * replace (date::date as date) from market_rows where {span};
            create table stocks as select * exclude (first_date, last_date, next_date), columns('_date$')::date
                from market_stocks;
            create view periods as from ({periods}) join stocks using (permno)""")
        for name, query in tables.items():
            session.execute(f"copy ({query}) to {literal(folder / f'{name}.csv')}")
