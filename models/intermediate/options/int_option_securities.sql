-- One name for each of OptionMetrics' secids, from the best source that gives one.
with well_known (secid, ticker) as (
    values (108105, 'SPX'), (102480, 'NDX'), (102434, 'RUT'), (102456, 'DJX'), (109820, 'SPY')
),

listed as (
    select
        secid,
        ticker,
        index_flag
    from {{ ref('raw_option_securities') }}
    where rejection is null
),

unlisted_quotes as (
    select
        secid,
        max(quotes.date) as date,
        arg_max(quotes.ticker, (quotes.date, quotes.ticker)) as ticker,
        arg_max(quotes.symbol, (quotes.date, quotes.symbol)) as symbol
    from {{ ref('stg_options__quotes') }} as quotes
    anti join well_known using (secid)
    where secid is not null
    group by secid
),

namings as (
    select
        secid,
        ticker,
        3 as trust
    from well_known
    union all by name
    select
        *,
        2 as trust
    from listed
    union all by name
    select
        secid,
        ticker,
        max(date) as date,
        1 as trust
    from {{ ref('raw_option_values') }}
    where rejection is null and secid is not null
    group by secid, ticker
    union all by name
    select
        secid,
        coalesce(ticker, rtrim({{ option_root('symbol') }}, '123456789')) as ticker,
        date,
        0 as trust
    from unlisted_quotes
),

named as (
    select
        secid,
        arg_max(ticker, (trust, date, ticker)) as ticker,
        bool_or(index_flag = 1) as is_index
    from namings
    group by secid
),

last_seen as (
    select
        secid,
        max(date) filter (is_quote) as last_quote,
        max(date) as last_date
    from (
        select
            secid,
            date,
            true as is_quote
        from {{ ref('stg_options__quotes') }}
        union all
        select
            secid,
            date,
            false as is_quote
        from {{ ref('raw_option_values') }}
        where rejection is null
    ) as sightings
    group by secid
)

select
    secid,
    coalesce({{ option_underlying('ticker') }}, 'SECID')
    -- Tickers are reused. The security that was quoted last keeps the bare one.
    || if(
        named.ticker is null or row_number() over (
            partition by named.ticker order by last_seen.last_quote desc, last_seen.last_date desc, secid asc
        ) > 1,
        '_' || secid,
        ''
    ) as underlying,
    named.is_index
from named
left join last_seen using (secid)
