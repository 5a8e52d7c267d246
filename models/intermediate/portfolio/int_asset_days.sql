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

judged as (
    select
        closes.*,
        max(if(faults.fault = 'not_daily', closes.date, null)) over days as sparse_date,
        -- A change of unit may as well be a crash, so nothing after it is trusted until the file is mended.
        min(nullif(faults.fault, 'not_daily')) over days as lasting_fault,
        closes.date - lag(closes.date) over days as days_since,
        lag(closes.price) over days as previous_price,
        bool_or(closes.is_simulated) over days as is_ever_simulated
    from closes
    left join {{ ref('int_price_faults') }} as faults on closes.asset_id = faults.asset_id and closes.date = faults.date
    window days as (partition by closes.asset_id order by closes.date)
),

from_prices as (
    select
        asset_id,
        'daily' as frequency,
        date,
        price,
        case
            when lasting_fault is not null then lasting_fault
            -- Monthly closes that were copied onto every day show that fault only once a month.
            when date - sparse_date <= 40 then 'not_daily'
            when price is null then 'non_positive_price'
            when days_since > {{ setting('volatility_max_gap_days') }} then 'has_gaps'
            else 'ok'
        end as status,
        if(status = 'ok', ln(price / previous_price), null) as log_return,
        is_ever_simulated as is_simulated
    from judged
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
