{{ config(materialized='cached_view', event_time='date') }}

-- The out-of-the-money quote at each strike, carried to expiry.
select
    underlying,
    date,
    expiry,
    settlement,
    strikes.strike,
    forwards.calendar_days,
    forwards.forward,
    strikes.strike > forwards.forward as is_call,
    if(strikes.strike > forwards.forward, strikes.call_price, strikes.put_price) / forwards.discount as forward_value
from {{ ref('int_option_strikes') }} as strikes
inner join {{ ref('int_option_forwards') }} as forwards using (underlying, date, expiry, settlement)
where forwards.status = 'ok' and if(strikes.strike > forwards.forward, strikes.call_price, strikes.put_price) > 0
