{{ config(event_time='date') }}

-- The one or two slices that stand for 30 days, with weights that are linear in time.
with expiries as (
    select
        *,
        calendar_days > 30 as is_beyond,
        abs(calendar_days - 30) as distance
    from {{ ref('int_option_slices') }}
    where status = 'ok' and calendar_days between 7 and 75
    qualify row_number() over (partition by underlying, date, expiry order by settlement) = 1
),

ranked as (
    select
        *,
        -- Cboe takes the Friday expiries between 23 and 37 days.
        row_number() over (
            partition by underlying, date, is_beyond order by isodow(expiry) = 5 and distance < 7 desc, distance asc
        ) as place
    from expiries
),

pairs as (
    select * from ranked
    qualify row_number() over (partition by underlying, date order by place, is_beyond) <= 2
),

weighted as (
    select
        *,
        sum(calendar_days) over same_day - calendar_days as other_days,
        (other_days - 30) / (other_days - calendar_days) as linear_weight,
        count(*) over same_day = 2 and abs(linear_weight - 0.5) <= 1 as is_paired
    from pairs
    window same_day as (partition by underlying, date)
)

select
    underlying,
    date,
    expiry,
    settlement,
    calendar_days,
    forward,
    rate,
    atm_volatility,
    atm_deviation,
    volatility_90,
    if(is_paired, linear_weight, 1) as weight,
    case
        when not is_paired then 'nearest_expiry'
        when linear_weight between 0 and 1 then 'interpolated'
        else 'extrapolated'
    end as horizon_method
from weighted
qualify is_paired or row_number() over (partition by underlying, date order by distance) = 1
