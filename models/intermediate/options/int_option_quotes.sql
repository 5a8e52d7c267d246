{{ config(materialized='cached_view', event_time='date') }}

-- One row for each contract and day. A quote has a mid price if it has a bid and is not crossed.
with repeats as (
    select * from {{ ref('int_option_repeats') }}
),

passed_over as (
    select * from {{ ref('int_option_snapshots') }}
    where not is_used
),

quotes as (
    select quote_rows.*
    from {{ ref('int_option_rows') }} as quote_rows
    anti join repeats using (underlying, date, expiry, settlement, is_call, strike)
    anti join passed_over using (underlying, date, snapshot_id)
    union all by name
    select * from repeats
)

select
    underlying,
    date,
    expiry,
    settlement,
    is_call,
    strike,
    coalesce(listing, 1) as listing,
    bid,
    ask,
    if(bid > 0 and ask >= bid, (bid + ask) / 2, null) as mid,
    spot,
    forward,
    is_standard,
    is_index,
    path
from quotes
