{{ config(event_time='date') }}

-- A day without a close is a holiday. The return across a longer gap is unknown, and so is one from a price of zero.
with closes as (
    select
        asset_id,
        date,
        is_simulated,
        if(close > 0, if({{ quotes_currency_per_dollar('asset_id') }}, 1 / close, close), null) as price
    from {{ ref('stg_prices__closes') }}
    where close is not null
),

from_prices as (
    select
        asset_id,
        'daily' as frequency,
        date,
        price,
        case
            when price is null then 'non_positive_price'
            when date - lag(date) over days > {{ setting('volatility_max_gap_days') }} then 'has_gaps'
            else 'ok'
        end as status,
        if(status = 'ok', ln(price / lag(price) over days), null) as log_return,
        bool_or(is_simulated) over days as is_simulated
    from closes
    window days as (partition by asset_id order by date)
),

-- An asset has one history: its prices, or else its daily returns, or else its monthly ones.
returns as (
    select
        * exclude (date),
        if(frequency = 'monthly', last_day(date), date) as date
    from {{ ref('int_asset_returns') }}
    where status = 'ok' and asset_id not in (select closes.asset_id from closes)
    qualify frequency = min(frequency) over (partition by asset_id)
),

from_returns as (
    select
        asset_id,
        frequency,
        date,
        null::double as price,
        case
            when total_return <= -1 then 'non_positive_price'
            when date - lag(date) over days > if(frequency = 'daily', {{ setting('volatility_max_gap_days') }}, 31)
                then 'has_gaps'
            else 'ok'
        end as own_status,
        if(own_status = 'ok', ln(1 + total_return), null) as log_return,
        bool_or(is_simulated) over days as is_simulated
    from returns
    window days as (partition by asset_id order by date)
)

select * from from_prices
union all
select * from from_returns
order by asset_id, date
