{{ config(event_time='date') }}

with asset_days as (
    select * from {{ ref('int_risk_days') }}
    where frequency = 'daily' and date >= {{ setting('volatility_first_date') }}
),

sessions as (
    select date from asset_days
    where asset_id = {{ setting('systemic_market') }}
    intersect
    select date from {{ ref('int_trading_days') }}
),

-- A return on a day when the market is closed counts toward the market's next session.
returns as (
    select
        asset_days.asset_id,
        sessions.date,
        100 * sum(asset_days.log_return order by asset_days.date) as percent_return,
        max(sessions.date) over (partition by asset_days.asset_id) as last_date
    from asset_days
    asof inner join sessions on asset_days.date <= sessions.date
    group by asset_days.asset_id, sessions.date
    having count(asset_days.log_return) = count(*) and bool_and(asset_days.status = 'ok')
),

-- An unfinished month is left out, so that a new day's prices cause no estimation.
finished as (
    select
        returns.asset_id,
        returns.date,
        returns.percent_return,
        returns.date > month_ends.last_session - 7 as is_in_last_week
    from returns
    inner join {{ ref('int_month_ends') }} as month_ends on date_trunc('month', returns.date) = month_ends.month
    where returns.last_date >= month_ends.last_session
)

select * from finished
qualify bool_or(asset_id = {{ setting('systemic_market') }}) over (partition by date)
