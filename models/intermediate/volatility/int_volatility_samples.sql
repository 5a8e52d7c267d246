{{ config(event_time='as_of_date') }}

-- Each row carries its whole sample, so an estimate depends on one row, and a new day reruns only the newest.
with returns as (
    select * from {{ ref('int_volatility_returns_daily') }}
),

wanted as (
    select distinct
        asset_id,
        as_of_date
    from {{ ref('int_volatility_requests') }}
),

histories as (
    select
        asset_id,
        min(date) as first_date,
        max(date) as last_date,
        list(percent_return order by date) filter (where day_number > 0) as percent_returns
    from returns
    group by asset_id
),

last_days as (
    select
        wanted.*,
        returns.date,
        returns.day_number,
        returns.non_positive_count,
        returns.gap_count,
        returns.fault,
        returns.is_inverted,
        returns.is_simulated
    from wanted
    asof left join returns on wanted.asset_id = returns.asset_id and wanted.as_of_date >= returns.date
)

select
    last_days.asset_id,
    last_days.as_of_date,
    if(last_days.date is null, null, histories.first_date) as first_date,
    last_days.date as last_date,
    coalesce(last_days.day_number, 0) as observation_count,
    last_days.is_inverted,
    coalesce(last_days.is_simulated, false) as is_simulated,
    case
        when last_days.date is null then 'too_short'
        when last_days.as_of_date > histories.last_date then 'ends_before_date'
        when last_days.fault is not null then last_days.fault
        when last_days.non_positive_count > 0 then 'non_positive_price'
        when last_days.gap_count > 0 then 'has_gaps'
        when last_days.as_of_date - last_days.date > {{ setting('volatility_max_gap_days') }} then 'has_gaps'
        else 'ok'
    end as status,
    list_slice(histories.percent_returns, 1, last_days.day_number) as returns
from last_days
left join histories on last_days.asset_id = histories.asset_id
