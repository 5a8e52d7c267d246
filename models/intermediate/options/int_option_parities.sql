{{ config(materialized='incremental_by_month', event_time='date') }}

-- The strike of each slice at which its call and its put are closest in price.
with closest_strikes as (
    select
        underlying,
        date,
        expiry,
        settlement,
        -- Rounded, so that a tie goes to the lower strike and not to floating-point noise.
        min([round(abs(call_price - put_price), 9), strike, call_price - put_price]) as closest,
        -- By parity, call less put falls along a line whose slope is the discount factor.
        count(*) >= 10 and corr(call_price - put_price, strike) < -0.999
        and -regr_slope(call_price - put_price, strike) not between 0.05 and 20 as is_misscaled
    from {{ recent(ref('int_option_strikes')) }}
    where call_price > 0 and put_price > 0
    group by underlying, date, expiry, settlement
)

select
    * exclude (closest),
    closest[2] as strike,
    closest[3] as call_less_put
from closest_strikes
