{{ config(materialized='incremental_by_month', event_time='date') }}

{% set contract = 'underlying, date, expiry, settlement, is_call, strike' %}

-- The snapshots of each chain, in the order in which they are preferred. Only a time tells one snapshot from another,
-- so days on which no file states one are not read here.
with timed_days as (
    select distinct date from {{ recent(ref('stg_options__quotes')) }}
    where quoted_at is not null
),

quotes as (
    select
        *,
        coalesce(bid > 0 and ask >= bid, false)::integer as is_priced
    from {{ recent(ref('int_option_rows')) }}
    where date in (select timed_days.date from timed_days)
),

snapshots as (
    select
        underlying,
        date,
        snapshot_id,
        min(path) as path,
        any_value(quoted_at) as quoted_at,
        count(*)::integer as quote_count,
        least(avg(is_priced) filter (is_call), avg(is_priced) filter (not is_call)) as priced_share
    from quotes
    group by underlying, date, snapshot_id
),

-- Quotes without a time are taken to be those of the close.
ranked as (
    select
        *,
        row_number() over (
            partition by underlying, date
            order by
                least(priced_share, 0.5) desc,
                coalesce(abs(datediff('second', date + time '16:00', quoted_at)), 0) asc,
                snapshot_id asc
        )::integer as preference
    from snapshots
    qualify count(quoted_at) over (partition by underlying, date) > 0
),

contracts as (
    select
        underlying,
        date,
        snapshot_id,
        ranked.preference > min(ranked.preference) over (partition by {{ contract }}) as is_repeat
    from quotes
    inner join ranked using (underlying, date, snapshot_id)
),

repeats as (
    select
        underlying,
        date,
        snapshot_id,
        count(*) filter (is_repeat) as repeat_count
    from contracts
    group by all
)

select
    ranked.*,
    -- A snapshot that mostly repeats better ones is left out whole, so that its few other contracts are not mixed in.
    case
        when repeats.repeat_count = 0 then 'used'
        when 2 * repeats.repeat_count <= ranked.quote_count then 'partly_used'
        when ranked.priced_share < 0.5 then 'too_few_prices'
        else 'not_nearest_the_close'
    end as status,
    status in ('used', 'partly_used') as is_used
from ranked
inner join repeats using (underlying, date, snapshot_id)
order by ranked.date, ranked.underlying, ranked.preference
