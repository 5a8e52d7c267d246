{{ config(materialized='cached_view', event_time='date') }}

select
    underlying,
    date,
    expiry,
    terms.calendar_days,
    terms.forward,
    terms.rate,
    strikes.strike,
    strikes.call_price,
    strikes.put_price
from {{ ref('int_option_strikes') }} as strikes
inner join {{ ref('int_option_terms') }} as terms using (underlying, date, expiry, settlement)
