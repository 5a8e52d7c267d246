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

faults as (
    select * from {{ ref('int_price_faults') }}
),

-- A change of unit may as well be a crash, so nothing after it is trusted until the file is mended.
lasting_faults as (
    select
        asset_id,
        min(date) filter (where fault = 'looks_like_returns') as returns_date,
        min(date) filter (where fault = 'unit_break') as break_date
    from faults
    group by asset_id
),

-- Monthly closes that were copied onto every day show that fault only once a month.
sparse_days as (
    select distinct
        asset_id,
        date + unnest(range(41))::integer as date
    from faults
    where fault = 'not_daily'
),

simulations as (
    select
        asset_id,
        min(date) as first_date
    from closes
    where is_simulated
    group by asset_id
),

steps as (
    select
        *,
        date - lag(date) over days as days_since,
        lag(price) over days as previous_price
    from closes
    window days as (partition by asset_id order by date)
),

from_prices as (
    select
        steps.asset_id,
        'daily' as frequency,
        steps.date,
        steps.price,
        case
            when steps.date >= lasting_faults.returns_date then 'looks_like_returns'
            when steps.date >= lasting_faults.break_date then 'unit_break'
            when sparse_days.date is not null then 'not_daily'
            when steps.price is null then 'non_positive_price'
            when steps.days_since > {{ setting('volatility_max_gap_days') }} then 'has_gaps'
            else 'ok'
        end as status,
        if(status = 'ok', ln(steps.price / steps.previous_price), null) as log_return,
        coalesce(steps.date >= simulations.first_date, false) as is_simulated
    from steps
    left join lasting_faults on steps.asset_id = lasting_faults.asset_id
    left join sparse_days on steps.asset_id = sparse_days.asset_id and steps.date = sparse_days.date
    left join simulations on steps.asset_id = simulations.asset_id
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
