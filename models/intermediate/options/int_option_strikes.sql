{{ config(materialized='incremental_by_month', event_time='date') }}

-- Calls beside puts. A price is 0 where the contract has no usable quote, and null where none is listed.
select
    underlying,
    date,
    expiry,
    settlement,
    strike,
    max(if(is_call, coalesce(mid, 0), null)) as call_price,
    max(if(is_call, null, coalesce(mid, 0))) as put_price
from {{ recent(ref('int_option_quotes')) }}
where is_standard and listing = 1
group by all
order by date, underlying, expiry, settlement, strike
