-- The annualised sum of squared log returns over the last 21 sessions, none of which may be missing.
with sessions as (
    select * from {{ ref('int_trading_days') }}
),

vendor_returns as (
    select
        underlying,
        date,
        ln(1 + value) as vendor_return
    from {{ ref('int_option_values') }}
    where quantity = 'return'
),

price_returns as (
    select
        closes.asset_id as underlying,
        date,
        case
            when sessions.session_number - lag(sessions.session_number) over by_date = 1
                then ln(closes.close / lag(closes.close) over by_date)
        end as price_return
    from {{ ref('stg_prices__closes') }} as closes
    inner join sessions using (date)
    where closes.close > 0 and closes.asset_id in (select quoted.underlying from {{ ref('int_option_days') }} as quoted)
    window by_date as (partition by asset_id order by date)
),

windows as (
    select
        underlying,
        date,
        list(coalesce(vendor_returns.vendor_return, price_returns.price_return) ** 2) over (
            partition by underlying order by sessions.session_number range 20 preceding
        ) as squares
    from vendor_returns
    full outer join price_returns using (underlying, date)
    inner join sessions using (date)
)

select
    underlying,
    date,
    252 * list_avg(windows.squares) as realized_variance
from windows
semi join {{ ref('int_option_days') }} using (underlying, date)
where list_count(windows.squares) = 21
