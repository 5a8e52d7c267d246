{{ config(materialized='cached_view') }}

with prices as not materialized (
    select * from {{ ref('stg_prices__closes') }}
),

-- VIX counts as an asset. Cboe's own history comes before FRED's copy, and a file in prices/ before both.
vix as (
    select
        'VIX' as asset_id,
        date,
        arg_min(value, series_id) as close,
        min(path) as path,
        bool_or(is_simulated) as is_simulated
    from {{ ref('stg_series__observations') }}
    where series_id in ('VIX', 'VIXCLS') and 'VIX' not in (select prices.asset_id from prices)
    group by date
),

quotes as (
    select * from prices
    union all by name
    select * from vix
)

-- A day without a close is a holiday, as in FRED's files.
select * from quotes
where close is not null
