with prices as (
    select * exclude (path) from {{ ref('stg_prices__closes') }}
),

-- VIX counts as an asset. Cboe's own history comes before FRED's copy, and a file in prices/ before both.
vix as (
    select
        'VIX' as asset_id,
        date,
        arg_min(value, series_id) as close,
        bool_or(is_simulated) as is_simulated
    from {{ ref('stg_series__observations') }}
    where series_id in ('VIX', 'VIXCLS') and 'VIX' not in (select prices.asset_id from prices)
    group by date
),

quotes as (
    select * from prices
    union all by name
    select * from vix
),

-- A day without a close is a holiday, as in FRED's files; too long a run of them is a gap.
closes as (
    select
        *,
        {{ quotes_currency_per_dollar('asset_id') }} as is_inverted
    from quotes
    where
        close is not null
        and date >= {{ setting('volatility_first_date') }}
),

steps as (
    select
        asset_id,
        date,
        is_inverted,
        is_simulated,
        if(close > 0, if(is_inverted, 1 / close, close), null) as price,
        date - lag(date) over (partition by asset_id order by date) as days_since
    from closes
)

select
    asset_id,
    date,
    price,
    is_inverted,
    (row_number() over days - 1)::integer as day_number,
    100 * ln(price / lag(price) over days) as percent_return,
    count(*) filter (where price is null) over days as non_positive_count,
    count(*) filter (where days_since > {{ setting('volatility_max_gap_days') }}) over days as gap_count,
    bool_or(is_simulated) over days as is_simulated
from steps
window days as (partition by asset_id order by date)
order by asset_id, date
